using Bondy.Models.Priors;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Bondy.Tests.TwoSpeed;

public class SlowBookTests
{
    private static readonly ModelConfig Line = Make.Quick with { LineOfBusiness = "ALL" };

    [Fact]
    public void The_drift_scales_a_slow_origins_reserve_and_does_not_compound()
    {
        var fit = ModelType.GeneralizedBondy.Fit(Book(emptyQuarters: 0), Line);

        // The newest origin has over nine tenths to come, so its ultimate gains about the same share.
        Assert.Equal(Math.Exp(0.1), Newest(Math.Log(1.1)) / Newest(0), 0.015);

        double Newest(double logDrift)
        {
            var priors = new PriorSet(fit.Report.Priors).With(PriorSet.Of(("calendar_drift__loc", logDrift)).Values);
            var drifted = new FittedModel(fit.Training, fit.Report with { Priors = priors.Values }, fit.Draws);
            return drifted
                .Predict(config: new PredictConfig { IncludeProcessRisk = false })
                .Reserves.Origins[^1]
                .Ultimate.Average();
        }
    }

    [Fact]
    public void Origins_with_nothing_paid_and_no_premium_are_reserved_with_a_warning()
    {
        var reserves = ModelType.GeneralizedBondy.Fit(Book(emptyQuarters: 3), Line).Predict().Reserves;

        Assert.True(reserves.Notices.Single(notice => notice.Code == "no_loss_yet").Serious);
        Assert.DoesNotContain("stays_flat", reserves.Notices.Codes());
        Assert.InRange(reserves.Origins.TakeLast(4).Average(origin => origin.Ultimate.Median()), 500, 2000);
    }

    /// <summary>Twenty quarters that each cost about 1,000, with no premium.</summary>
    private static Triangle Book(int emptyQuarters)
    {
        const int Size = 20;
        var random = new Random(1);
        var cells = new List<Cell>();
        for (var origin = 0; origin < Size; origin++)
        {
            var start = new DateOnly(2020, 1, 1).AddMonths(3 * origin);
            var paid = 0.0;
            for (var age = 1; origin + age <= Size; age++)
            {
                paid += 1000 * (Share(age) - Share(age - 1)) * Gamma.Sample(random, 10, 10);
                cells.Add(
                    Make.Cell(
                        new Period(start, start.AddMonths(3).AddDays(-1)),
                        start.AddMonths(3 * age).AddDays(-1),
                        paid
                    )
                );
            }
        }

        return Make.Of(cells);

        double Share(int age) => Gamma.CDF(2, 1.0 / 3, Math.Max(age - emptyQuarters, 0));
    }
}
