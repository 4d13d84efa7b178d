using Bondy.Models.Fitting;
using Bondy.Models.Priors;
using Bondy.Models.Types.TailModels.GeneralizedBondy;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;
using MathNet.Numerics.Distributions;

namespace Bondy.Tests.TwoSpeed;

/// <summary>Simulation-based calibration (Talts and others, 2018).</summary>
public class TwoSpeedCalibrationTests
{
    private static readonly int EachLoss = TwoSpeedVersion.First.TermCount + SimulatedLoss.Years - 1;

    [Fact]
    [Trait(Slow.Trait, Slow.Value)]
    public void The_truth_ranks_evenly_among_the_draws() => Check(300, EachLoss, OneLoss);

    [Fact]
    [Trait(Slow.Trait, Slow.Value)]
    public void So_it_does_in_a_fit_of_two_losses() => Check(150, 2 * (EachLoss + 1), TwoLosses);

    private static void Check(
        int runs,
        int parameters,
        Func<int, Random, IEnumerable<KeyValuePair<string, double>>> fit
    )
    {
        var random = new Random(11);
        var ranks = Enumerable.Range(0, runs).SelectMany(run => fit(run, random)).ToLookup(r => r.Key, r => r.Value);
        Assert.Equal(parameters, ranks.Count);
        Assert.All(ranks, parameter => Checks.Uniform([.. parameter]));
    }

    private static IEnumerable<KeyValuePair<string, double>> OneLoss(int run, Random random)
    {
        var paid = new SimulatedLoss(random);
        for (var age = 0; age < SimulatedLoss.Years - 1; age++)
        {
            paid.Develop(age, _ => 0);
        }

        return paid.Ranks(ModelType.GeneralizedBondy.Fit(paid.AsPaid(), paid.Config(run)).Draws);
    }

    /// <summary>By the equations of docs/together.md.</summary>
    private static IEnumerable<KeyValuePair<string, double>> TwoLosses(int run, Random random)
    {
        var paid = new SimulatedLoss(random);
        var reported = new SimulatedLoss(random);
        var payout = Normal.Sample(random, -1.5, 0.5);
        var release = Normal.Sample(random, -2, 0.5);
        for (var age = 0; age < SimulatedLoss.Years - 1; age++)
        {
            var surpluses = reported
                .Surpluses(age)
                .Zip(paid.Surpluses(age), (r, p) => (r - p) * (1 - Math.Exp(-1)))
                .ToList();
            paid.Develop(age, origin => Math.Exp(payout) * surpluses[origin]);
            reported.Develop(age, origin => -Math.Exp(release) * surpluses[origin]);
        }

        var book = paid.AsPaid().With("reported_loss", cell => reported.At(cell));
        var model = new GeneralizedBondyModel();
        var main = paid.Config(run, [.. PriorSet.Normal("case_payout", -1.5, 0.5)]) with
        {
            SupportingLoss = LossDefinition.Reported,
        };
        var supporting = reported.Config(run, [.. PriorSet.Normal("case_release", -2, 0.5)]) with
        {
            LossDefinition = LossDefinition.Reported,
            SupportingLoss = LossDefinition.Paid,
        };
        var none = new Dictionary<string, double>();
        var blank = new ChosenPriors(
            "",
            TwoSpeedVersion.First.Name,
            new LinePriors(0, 1, none) { Correlations = [0], WithPaid = none }
        );
        var draws = model
            .PlanTogether(new Training(model, book, main), blank, new Training(model, book, supporting), blank)
            .Run()
            .Draws;
        return
        [
            .. paid.Ranks(draws),
            .. reported.Ranks(draws, "supporting_"),
            paid.Rank(draws, "case_payout", payout),
            paid.Rank(draws, "supporting_case_release", release),
        ];
    }
}
