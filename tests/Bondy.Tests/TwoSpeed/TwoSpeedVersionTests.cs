using System.Globalization;
using System.Text.Json.Nodes;
using Bondy.Models.Fitting;
using Bondy.Models.Priors;
using Bondy.Models.Types.TailModels.GeneralizedBondy;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;
using Bondy.Reserving.Options;

namespace Bondy.Tests.TwoSpeed;

public class TwoSpeedVersionTests
{
    private static readonly Triangle Book = Make.Annual(1000, [300, 480, 560, 590], [280, 470, 540], [330, 500], [310]);

    /// <summary>As release 1.1 has them. A later constant is listed with the value that does nothing.</summary>
    private static readonly Dictionary<string, double> Released = new()
    {
        ["TermCount"] = 14,
        ["CorrelationCount"] = 91,
        ["UsualTimeSpread"] = 0.15,
        ["UsualSpeedSpread"] = 1,
        ["SpeedStep"] = 0.1,
        ["SlowAnchor"] = 4.5,
        ["ExcessSpread"] = 0.4,
        ["MostBands"] = 12,
        ["LargestUnseenDeparture"] = 0.3,
        ["EndOfIndustryData"] = 9.5,
        ["LargestLogTail"] = 1.2,
        ["IndustrySpan"] = 9,
        ["NeighbourDecay"] = 0.75,
        ["RoughYears"] = 1.5,
        ["LeastShare"] = 0.12,
        ["LeastShareWhenThin"] = 0.4,
        ["EnoughMovingSteps"] = 15,
        ["OrdinaryLossRatio"] = 0.6,
        ["OrdinaryWeight"] = 0.5,
        ["LeastVolume"] = 0.005,
        ["RoundingShare"] = 0.3,
        ["FinestRounding"] = 1e-6,
        ["CoarsestRounding"] = 0.01,
        ["SlowestVarianceSlope"] = -0.05,
        ["PieceGrowth"] = 0.5,
        ["LastTime"] = 80,
        ["LargestSystemicShare"] = 0.5,
        ["ShockDecay"] = 0.7,
        ["StandaloneDraws"] = 250,
        ["UsualDistance"] = 1,
        ["ClearDistance"] = 2,
        ["EvidenceShare"] = 0.5,
        ["ConflictSpread"] = 3,
        ["LateTime"] = double.PositiveInfinity,
        ["HoldsTrends"] = 0,
        ["LiftsEmptyOrigins"] = 0,
        ["DriftScalesPayments"] = 0,
        ["FollowsPaidDirection"] = 0,
        ["RestatesHistory"] = 0,
        ["PlanShapeWeight"] = 0,
        ["PlanLevelWeight"] = 0,
        ["LineCorrelation"] = 0,
    };

    [Theory]
    [InlineData("schedule-p-1997")]
    [InlineData("schedule-p-2007")]
    public void A_released_version_keeps_its_terms_and_constants(string name)
    {
        var version = TwoSpeedVersion.All.Single(version => version.Name == name);
        var constants = typeof(TwoSpeedVersion)
            .GetProperties()
            .Where(property => property.PropertyType.IsPrimitive)
            .ToDictionary(
                property => property.Name,
                property => Convert.ToDouble(property.GetValue(version), CultureInfo.InvariantCulture)
            );

        Assert.Equal(Released, constants);
        Assert.Equal(TwoSpeedPriors.Terms.Keys.Take(14), version.Terms.Select(TermNames.Name));
    }

    [Fact]
    public void Every_version_of_the_priors_has_its_record_and_as_many_correlations() =>
        Assert.All(IndustryPriors.All, set =>
        {
            var count = TwoSpeedVersion.All.Single(version => version.Name == set.Version).CorrelationCount;
            Assert.All(set.Lines.Values, line => Assert.Equal(count, line.Correlations?.Count ?? count));
        });

    [Fact]
    public void A_version_that_lacks_a_term_fits_as_if_it_were_held_at_zero()
    {
        var shorter = new TwoSpeedVersion("shorter", Term.OriginTrend);
        var line = Pooled();
        var without = line with
        {
            Priors = line.Priors.Where(prior => !prior.Key.Contains("premium_shift")).ToDictionary(),
        };

        var fewer = Fit(shorter, without with { Correlations = [.. (line.Correlations ?? []).Take(78)] });
        var held = Fit(TwoSpeedVersion.First, without);

        Assert.DoesNotContain("premium_shift", fewer.Draws.Names);
        Assert.Equal(held.Draws.Names, fewer.Draws.Names);
        Assert.All(held.Report.Parameters, parameter =>
            Assert.Equal(parameter.Value.Q50, fewer.Report.Parameters[parameter.Key].Q50, 0.3 * parameter.Value.Sd)
        );
        var sameDraws = new FittedModel(fewer.Training, fewer.Report, held.Draws);
        Assert.Equal(Ultimates(held), Ultimates(sameDraws));
    }

    [Fact]
    public void A_version_refuses_the_keys_of_a_term_that_it_lacks()
    {
        var config = new ModelConfig { Priors = PriorSet.Of(("premium_shift__scale", 1)).Values };
        var shorter = new TwoSpeedVersion("shorter", Term.OriginTrend);

        Make.Refused(() => Fit(shorter, Pooled(), config), "premium_shift__scale");
    }

    [Fact]
    public void A_version_with_a_further_term_takes_an_earlier_versions_correlations()
    {
        var longer = TwoSpeedVersion.Second;
        var given = new PriorValue([.. Enumerable.Repeat(0.1, 91)]);
        var priors = PriorSet.Of().With([new(TwoSpeedKeys.Correlations, given)]);

        var partial = TwoSpeedPrior.PartialCorrelations(priors, longer);

        Assert.Equal([0.1, .. new double[14]], partial[90..]);
    }

    [Fact]
    public void A_fit_predicts_with_its_own_versions_constants()
    {
        var later = TwoSpeedVersion.First with { Name = "later", LargestLogTail = 0.001 };
        var fit = Fit(later, Pooled());
        var asFirst = new FittedModel(fit.Training, fit.Report with { FormVersion = "schedule-p-2007" }, fit.Draws);

        Assert.Equal("later", fit.Report.FormVersion);
        Assert.Equal(Ultimates(Fit(TwoSpeedVersion.First, Pooled())), Ultimates(asFirst));
        Assert.True(Ultimates(fit).Average() < Ultimates(asFirst).Average());
    }

    [Theory]
    [InlineData("{}", "plain", null)]
    [InlineData("""{"priors": {"slow_unit": 0}}""", "plain", null)]
    [InlineData("""{"line_of_business": "CA", "informed_priors_version": "schedule-p-1997"}""", "plain", null)]
    [InlineData("""{"line_of_business": "CA"}""", "two_speed", "schedule-p-2007-v2")]
    [InlineData(
        """{"line_of_business": "CA", "informed_priors_version": "schedule-p-2007"}""",
        "two_speed",
        "schedule-p-2007"
    )]
    public void The_form_is_stored_and_a_report_without_one_gets_it_on_reading(
        string options,
        string form,
        string? version
    )
    {
        var config = Make.Options<ModelConfig>(options) with { Seed = 1, AutofitOverride = Make.Few };
        var fit = ModelType.GeneralizedBondy.Fit(Book, config);
        var stored = Assert.IsType<JsonObject>(JsonNode.Parse(Json.Write(fit.Report)));
        Assert.Equal(form, stored.Text("form"));
        stored.Remove("form");
        stored.Remove("form_version");

        var read = Json.Read<FitReport>(stored.ToJsonString());
        var restored = new FittedModel(Book, config, fit.Report with { Form = null, FormVersion = null }, fit.Draws);

        Assert.All([fit.Report, read, restored.Report], report =>
            Assert.Equal((form, version), (report.Form, report.FormVersion))
        );
    }

    [Theory]
    [InlineData("slow_unit", "schedule-p-2007")]
    [InlineData("late_origin_trend__scale", "schedule-p-2007-v2")]
    public void A_fit_with_no_line_has_the_earliest_form_that_has_its_keys(string key, string version)
    {
        var config = Make.Quick with { Priors = PriorSet.Of((key, 0.1)).Values };

        Assert.Equal(version, ModelType.GeneralizedBondy.Fit(Book, config).Report.FormVersion);
    }

    [Fact]
    public void A_fit_keeps_its_form_when_the_key_that_chose_it_is_switched_off()
    {
        var config = Make.Quick with { Priors = PriorSet.Of((TwoSpeedKeys.SharedNoise, 0.2)).Values };
        var fit = ModelType.GeneralizedBondy.Fit(Book, config);
        var priors = new PriorSet(fit.Report.Priors).With(PriorSet.Of((TwoSpeedKeys.SharedNoise, 0)).Values);

        var quiet = new FittedModel(Book, config, fit.Report with { Priors = priors.Values }, fit.Draws);

        Assert.IsType<TwoSpeedDevelopment>(quiet.Develop(quiet.Draws));
    }

    private static LinePriors Pooled() =>
        IndustryPriors
            .All.Single(set => set is { Version: "schedule-p-2007", LossDefinition: LossDefinition.Paid })
            .Lines[IndustryPriors.Pooled];

    private static FittedModel Fit(TwoSpeedVersion version, LinePriors line, ModelConfig? config = null)
    {
        var model = new GeneralizedBondyModel { Versions = [.. TwoSpeedVersion.All, version] };
        var training = new Training(model, Book, config ?? Make.Quick);
        return model.PlanOne(training, new ChosenPriors(IndustryPriors.Pooled, version.Name, line)).Run();
    }

    private static double[] Ultimates(FittedModel fit) => fit.Predict().Reserves.Origins[^1].Ultimate;
}
