namespace Bondy.Reserving.Squares;

/// <summary>Squares a tiny triangle, so that the code is compiled before the first real one.</summary>
internal static class JitWarmUp
{
    /// <param name="withLine">A line of business selects another form of the model, with code of its own.</param>
    public static Square Run(bool withLine = true)
    {
        var cells = new List<Cell>();
        for (var origin = 0; origin < 4; origin++)
        {
            for (var age = 0; origin + age < 4; age++)
            {
                var values = new Fields(
                    ["paid_loss", "earned_premium"],
                    [Value.Of(900 - ((500 + (9 * origin)) >> age)), Value.Of(1000)]
                );
                cells.Add(new Cell(Period.Year(2001 + origin), new DateOnly(2001 + origin + age, 12, 31), values));
            }
        }

        var few = new AutofitOverride
        {
            Chains = 1,
            SamplesPerChain = 100,
            MaxSamplesPerChain = 100,
            MaxAdaptDelta = 0.8,
        };
        var fit = ModelType.GeneralizedBondy.Fit(
            new Triangle(new Slice(Metadata.None, cells)),
            new ModelConfig
            {
                Seed = 1,
                LineOfBusiness = withLine ? IndustryPriors.Pooled : null,
                AutofitOverride = few,
            }
        );
        var prediction = fit.Predict();
        return new Square(fit.Report, prediction, ReserveSummary.Of(prediction.Reserves));
    }
}
