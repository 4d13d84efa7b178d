using Bondy.Models.Predicting;
using Bondy.Models.Priors;
using MathNet.Numerics.Statistics;

namespace Bondy.Tests.Predicting;

/// <summary>
/// What must not move a reserve, for every model that develops losses, on annual and quarterly books.
/// </summary>
public class ProjectionRuleTests
{
    private const int Size = 8;

    private static readonly AutofitOverride Draws = Make.Few with { SamplesPerChain = 750, MaxSamplesPerChain = 750 };

    public static TheoryData<string, int, int> Cases()
    {
        var cases = new TheoryData<string, int, int>();
        var types = ModelType.All.Where(type => type.ModelClass != ModelClass.Forecast).Select(type => type.Name);

        // The industry cases keep their books when a type is added.
        foreach (var (index, type) in types.Index().Concat([(5, "industry-1997"), (6, "industry")]))
        {
            cases.Add(type, 12, index);
            cases.Add(type, 3, index + 100);
        }

        return cases;
    }

    /// <summary>MeyersCRC fits that loss instead: a tiny one gives its origin a level, and a gamma cannot fit zero.</summary>
    public static TheoryData<string, int, int> CasesThatStartFromTheLatestLoss() =>
        [.. Cases().Where<TheoryDataRow<string, int, int>>(row => row.Data.Item1 != "MeyersCRC")];

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_step_and_the_horizon_choose_only_the_cells(string type, int months, int seed)
    {
        var book = Book(seed, months);
        var fit = Type(type).Fit(book, Config(type, months, Make.Few));
        var whole = fit.Predict();
        var valuation = whole.Reserves.ValuationDate;
        PredictConfig[] requests =
        [
            new() { EvalResolution = Resolution.Of(1, "month") },
            new() { EvalResolution = Resolution.Of(2 * months, "month") },
            new() { EvalResolution = Resolution.Of(40 + seed, "day") },
            new() { MaxEval = valuation.AddDays(45) },
            new() { MaxDevLag = 2.5 * months },
        ];
        Assert.All(requests, request =>
            Assert.Equal(whole.Reserves.TotalReserve(), fit.Predict(null, request).Reserves.TotalReserve())
        );
    }

    [Theory]
    [InlineData("industry", 12)]
    [InlineData("industry", 3)]
    [InlineData("industry-1997", 12)]
    [InlineData("industry-1997", 3)]
    [InlineData("GeneralizedBondy", 12)]
    [InlineData("GeneralizedBondy", 3)]
    [InlineData("Sherman", 12)]
    public void Process_risk_carries_on_past_the_horizon(string type, int months)
    {
        var fit = Fit(type, InventedBook.Of(months, months, 48 / months), months);
        Alike(fit.Predict(), fit.Predict(null, new PredictConfig { MaxDevLag = 360 }));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Cells_inside_a_step_share_out_its_mean_and_variance(string type, int months, int seed)
    {
        // The two-speed form's heavy tails make a standard deviation slow to settle.
        var draws = type == "industry" ? Draws with { SamplesPerChain = 5000, MaxSamplesPerChain = 5000 } : Draws;
        var fit = Type(type).Fit(Book(seed, months), Config(type, months, draws));
        var monthly = new PredictConfig { EvalResolution = Resolution.Of(1, "month") };
        var cells = fit.Predict(null, monthly).Future.Cells.ToList();
        var expected = fit.Predict(null, monthly with { IncludeProcessRisk = false }).Future.Cells.ToList();
        Assert.All(cells.Zip(expected), pair => Assert.Equal(1, pair.First.Paid() / pair.Second.Paid(), 0.02));

        var firstStep = cells.Where(cell => cell.Period == cells[^1].Period && cell.Lag <= months).ToList();
        var spreads = firstStep.ConvertAll(cell => cell.Draws().PopulationStandardDeviation());
        Assert.Equal(spreads.Order(), spreads);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Continuing_from_draws_is_predicting_straight_through(string type, int months, int seed)
    {
        var fit = Fit(type, Book(seed, months, seed % 2 == 0 ? 1000 : null), months);
        var whole = fit.Predict();
        var valuation = whole.Reserves.ValuationDate;
        var oneStep = fit.Predict(null, new PredictConfig { MaxEval = Months.After(valuation, months) });
        Assert.Equal(whole.Reserves.TotalReserve(), fit.Predict(oneStep.AsStart()).Reserves.TotalReserve());

        var partStep = fit.Predict(null, new PredictConfig { MaxEval = Months.After(valuation, months / 3) });
        Alike(whole, fit.Predict(partStep.AsStart()));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_value_in_an_excluded_cell_has_no_effect(string type, int months, int seed)
    {
        var book = Book(seed, months, type == "Sherman" ? null : 1000);
        var row = book.Cells.GroupBy(cell => cell.Period).ElementAt(Size - 3).ToList();
        ExcludedCell[] exclude =
        [
            .. row.Skip(1)
                .Select(cell => new ExcludedCell
                {
                    PeriodStart = cell.Period.Start,
                    EvaluationDate = cell.EvaluationDate,
                }),
        ];
        var spoilt = book.WithLoss(row[1], 100 * row[1].Paid());
        Alike(Fit(type, book, months, exclude).Predict(), Fit(type, spoilt, months, exclude).Predict());
    }

    [Theory]
    [MemberData(nameof(CasesThatStartFromTheLatestLoss))]
    public void A_latest_loss_of_nothing_is_no_jump(string type, int months, int seed)
    {
        var book = Book(seed, months);
        var youngest = book.Cells.Last();
        Alike(
            Fit(type, book.WithLoss(youngest, 0), months).Predict(),
            Fit(type, book.WithLoss(youngest, 0.1), months).Predict()
        );
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_slice_gets_the_same_draws_alone_as_selected_from_others(string type, int months, int seed)
    {
        var book = Book(seed, months);
        var other = InventedBook.Of(seed + 1, months, Size + 1).Slices[0];
        var both = new Triangle([
            other,
            book.Slices[0] with
            {
                Metadata = new Metadata(Fields.Of(("country", Value.Of("FR")))),
            },
        ]);
        var selected = Config(type, months, Make.Few) with
        {
            Slice = new Dictionary<string, string> { ["country"] = "FR" },
        };
        Assert.Equal(
            Type(type).Fit(book, Config(type, months, Make.Few)).Predict().Reserves.TotalReserve(),
            Type(type).Fit(both, selected).Predict().Reserves.TotalReserve()
        );
    }

    [Theory]
    [InlineData("industry", 12)]
    [InlineData("industry-1997", 12)]
    [InlineData("GeneralizedBondy", 3)]
    [InlineData("Sherman", 12)]
    [InlineData("ChainLadder", 3)]
    public void One_seed_gives_two_books_independent_draws(string type, int months)
    {
        var book = InventedBook.Of(1, months, Size);
        var first = Fit(type, book, months).Predict().Reserves.TotalReserve();
        var second = Fit(type, book.WithLoss(book.Cells.Last(), 210), months).Predict().Reserves.TotalReserve();
        Assert.Equal(0, Correlation.Spearman(first, second), 0.06);
    }

    [Fact]
    public void One_book_keeps_its_random_numbers_when_an_option_changes()
    {
        var book = InventedBook.Of(1, 12, Size);
        var config = Config("GeneralizedBondy", 12);
        var drifting = config with { Priors = PriorSet.Of(("calendar_drift__scale", 0.01)).Values };
        var first = ModelType.GeneralizedBondy.Fit(book, config).Predict().Reserves.TotalReserve();
        var second = ModelType.GeneralizedBondy.Fit(book, drifting).Predict().Reserves.TotalReserve();
        Assert.True(Correlation.Pearson(first, second) > 0.9);
    }

    [Theory]
    [InlineData("ChainLadder", 12)]
    [InlineData("TraditionalChainLadder", 3)]
    [InlineData("ManualATA", 12)]
    public void A_body_model_carries_on_past_the_horizon(string type, int months)
    {
        var book = InventedBook.Of(5, months, Size);
        var tail = Fit("industry", book, months);
        var body = new BodyModel(Fit(type, book, months), 4 * months);
        var whole = tail.PlanAfter(body, new PredictConfig()).Run();
        var soon = new PredictConfig { MaxEval = Months.After(whole.Reserves.ValuationDate, months) };
        Assert.Equal(whole.Reserves.TotalReserve(), tail.PlanAfter(body, soon).Run().Reserves.TotalReserve());

        var bodyAlone = body.Fit.Predict(null, new PredictConfig { MaxDevLag = body.AttachmentLag });
        Alike(whole, tail.Predict(bodyAlone.AsStart()));
    }

    [Theory]
    [InlineData(12, 0, 24)]
    [InlineData(5, 0, 10)]
    [InlineData(12, 12, 0)]
    public void The_horizon_that_an_error_advises_works(int resolution, int offset, int advised)
    {
        var config = Make.Options<ModelConfig>(
            $$"""{"ata_factors": [2, 1.5], "development_resolution": {{resolution}}, "development_offset": {{offset}}}"""
        );
        var fit = ModelType.Named("ManualATA").Fit(InventedBook.Of(1, 12, Size), config);
        var refusal = Make.Refused(() => fit.Predict(), "max_dev_lag to ");
        Assert.Contains($"max_dev_lag to {advised} or less", refusal.Message, StringComparison.Ordinal);
        Assert.Contains(
            "no_tail",
            fit.Predict(null, new PredictConfig { MaxDevLag = advised }).Reserves.Notices.Codes()
        );
    }

    private static Triangle Book(int seed, int months, double? premium = 1000) =>
        InventedBook.Of(seed, months, Size, premium).WithReported();

    private static ModelType Type(string type) =>
        type is "industry" or "industry-1997" ? ModelType.GeneralizedBondy : ModelType.Named(type);

    private static ModelConfig Config(string type, int months, AutofitOverride? draws = null) =>
        type switch
        {
            "industry" => new()
            {
                Seed = 1,
                AutofitOverride = draws ?? Draws,
                LineOfBusiness = "CA",
            },
            "industry-1997" => Config("industry", months, draws) with { InformedPriorsVersion = "schedule-p-1997" },
            // Under its default prior, a lag of one step has a mean that thousands of draws cannot settle.
            "GMCL" => Config("ChainLadder", months, draws) with
            {
                Priors = PriorSet.Of(PriorSet.Normal("log_sigma", -4, 1)).Values,
            },
            "ManualATA" => Make.Options<ModelConfig>(
                $$"""{"seed": 1, "ata_factors": [2, 1.5, 1.2, 1.1, 1.05, 1.02, 1.01], "development_resolution": {{months}}}"""
            ),
            "TraditionalChainLadder" => new() { Seed = 1 },
            _ => new() { Seed = 1, AutofitOverride = draws ?? Draws },
        };

    private static FittedModel Fit(string type, Triangle book, int months, ExcludedCell[]? exclude = null) =>
        Type(type).Fit(book, Config(type, months) with { Exclude = type == "ManualATA" ? null : exclude });

    /// <summary>The 10%, 50% and 90% quantiles each lie within four points of rank, or 0.1%, of the other's.</summary>
    private static void Alike(Prediction expected, Prediction found)
    {
        var wanted = expected.Reserves.TotalReserve();
        var actual = found.Reserves.TotalReserve();
        Assert.All([0.1, 0.5, 0.9], level =>
            Assert.InRange(
                actual.Quantile(level),
                0.999 * wanted.Quantile(level - 0.04),
                1.001 * wanted.Quantile(level + 0.04)
            )
        );
    }
}
