using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.Together;

/// <summary>The total ultimate that each loss points to by itself, over the origins that have both.</summary>
internal sealed record StandaloneUltimates(
    StandaloneUltimate Paid,
    StandaloneUltimate WithCase,
    TwoSpeedVersion Version
)
{
    // 32 MB, which holds 10,000 draws of a hundred origins.
    private const long MostNumbers = 4_000_000;

    /// <summary>From 0, where the two agree as well as usual, to 1, where they clearly do not.</summary>
    public double Conflict =>
        Math.Clamp((Distance - Version.UsualDistance) / (Version.ClearDistance - Version.UsualDistance), 0, 1);

    /// <summary>Positive where paid losses are the less certain guide.</summary>
    public double LogVarianceRatio =>
        Paid.Variance > 0 && WithCase.Variance > 0 ? Math.Log(Paid.Variance / WithCase.Variance) : 0;

    private double Distance =>
        Paid.Variance + WithCase.Variance is > 0 and var variance
            ? Math.Abs(Paid.Mean - WithCase.Mean) / Math.Sqrt(variance)
            : 0;

    public static StandaloneUltimates Of(
        FittedModel main,
        FittedModel supporting,
        TwoSpeedVersion version,
        CancellationToken cancellation
    )
    {
        var own = Alone(main);
        var other = Alone(supporting);
        var shared = own.Origins.Where(origin => origin.IsProjected).Select(Key).ToHashSet();
        shared.IntersectWith(other.Origins.Where(origin => origin.IsProjected).Select(Key));
        return main.Report.LossDefinition == LossDefinition.Paid
            ? new StandaloneUltimates(Total(own), Total(other), version)
            : new StandaloneUltimates(Total(other), Total(own), version);

        ReserveDraws Alone(FittedModel fit) =>
            Plan(fit, version.StandaloneDraws).Run(keepDraws: false, null, cancellation).Reserves;

        StandaloneUltimate Total(ReserveDraws reserves)
        {
            var origins = reserves.Origins.Where(origin => shared.Contains(Key(origin)));
            var (mean, variance) = Moments.Of(reserves.Total(origins.Select(origin => origin.Ultimate)));
            return new StandaloneUltimate(reserves.LossField, mean, variance);
        }

        static (int, Period) Key(OriginDraws origin) => (origin.Slice, origin.Period);
    }

    /// <summary>
    /// An error here moves every draw's weight the same way, so it does not average out of the reserve. Hence all of
    /// the fit's draws are used, or as many as a large book has room for.
    /// </summary>
    private static PredictionPlan Plan(FittedModel fit, int fewestDraws)
    {
        var report = fit.Report with { Supporting = null };
        var numbersPerDraw = WithDraws(1).Size(keepDraws: false);
        return WithDraws((int)Math.Max(fewestDraws, MostNumbers / numbersPerDraw));

        PredictionPlan WithDraws(int count) =>
            new FittedModel(fit.Training, report, fit.Draws.Thinned(count)).PlanPrediction();
    }
}

internal sealed record StandaloneUltimate(string Field, double Mean, double Variance);
