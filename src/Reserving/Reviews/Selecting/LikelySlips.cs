using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Factors;
using Bondy.Reserving.Reviews.Judgements;
using Bondy.Reserving.Reviews.Methods;

namespace Bondy.Reserving.Reviews.Selecting;

/// <summary>Judgements that are allowed, but are more likely a slip of the unit or the finger than meant.</summary>
internal sealed class LikelySlips(MethodSet methods, IReadOnlyList<Selection> selections)
{
    private const double LeastLossRatio = 0.05;
    private const double MostLossRatio = 3;
    private const double SteepestTrend = 0.3;
    private const double LeastTail = 0.8;

    // A typed figure is doubted when it is this many times more, or less, than anything that the data suggests.
    private const double Far = 2;
    private const double FarOnLevel = 4;

    private readonly MethodInputs _inputs = methods.Inputs;

    public IEnumerable<Notice> Notices() =>
        OfExpected()
            .Concat(_inputs.Factors.SelectMany(OfFactors))
            .Concat(_inputs.Segment.Origins.SelectMany(OfOrigin))
            .Concat(OfTotal())
            .Select(message => new Notice(SeriousNotices.LikelySlip, message));

    /// <summary>A percentage may stand for a share, or a share be typed in the page's field for a percentage.</summary>
    private static string LossRatioSlip(string subject, double ratio)
    {
        var meant = ratio > MostLossRatio ? ratio / 100 : ratio * 100;
        var advice = meant is >= LeastLossRatio and <= MostLossRatio ? IfMeant(meant) : "A loss ratio of 70% is 0.7.";
        return $"{subject} is {ratio}, which is {100 * ratio:#,0.##}% of premium. {advice}";
    }

    private static string IfMeant(double share) => $"If you meant {100 * share:G10}%, give {share:G10}.";

    private static string TrendSlip(string subject, double trend) =>
        $"{subject} is {trend}, which is {100 * trend:#,0.##}% a year. {IfMeant(trend / 100)}";

    private IEnumerable<string> OfExpected()
    {
        var expected = _inputs.Assumptions.Expected;
        if (expected?.LossRatio is (< LeastLossRatio or > MostLossRatio) and double ratio)
        {
            yield return LossRatioSlip("The expected loss ratio (expected.loss_ratio)", ratio);
        }

        if (expected is { Trend: var trend } && Math.Abs(trend) > SteepestTrend)
        {
            yield return TrendSlip("The loss trend (expected.trend)", trend);
        }

        if (_inputs.Assumptions.SeverityTrend is { } severity && Math.Abs(severity) > SteepestTrend)
        {
            yield return TrendSlip($"The severity trend ({SingleJudgement.SeverityTrend})", severity);
        }
    }

    private IEnumerable<string> OfFactors(SelectedFactors factors)
    {
        var history = factors.History;
        var judged = history.Judgements(_inputs.Assumptions);
        var fitted = _inputs.Bondy.Alone(history)?.Factors.Tail?.Mean ?? 1;
        var left = factors.Pattern.Tail;
        if (judged.Tail is { } tail && (left < LeastTail * Math.Min(1, fitted) || left > Far * Math.Max(1, fitted)))
        {
            yield return $"The {history.Word} tail ({SingleJudgement.OfTail(history.Kind)}) is {tail.Factor}, where "
                + $"Bondy's is {fitted:0.000}. A tail that adds 5% is 1.05.";
        }

        foreach (var link in judged.Factors ?? [])
        {
            var observed = factors.Plain.Factors[history.LinkAt(link.Age)];
            if (link.Factor < Math.Min(1, observed) / Far || link.Factor > Far * Math.Max(1, observed))
            {
                yield return $"The {history.Word} factor from age {link.Age} is typed as {link.Factor}, where the "
                    + $"average is {observed:0.000}. A factor that adds 5% is 1.05.";
            }
        }
    }

    private IEnumerable<string> OfOrigin(SegmentOrigin origin, int index)
    {
        var own = _inputs.Assumptions.Origins?.GetValueOrDefault(origin.Name);
        if (own?.ExpectedLossRatio is (< LeastLossRatio or > MostLossRatio) and double ratio)
        {
            yield return LossRatioSlip($"The expected loss ratio of {origin.Name}", ratio);
        }

        if (own?.OnLevelFactor is < 1 / FarOnLevel or > FarOnLevel)
        {
            yield return $"The on-level factor of {origin.Name} is {own.OnLevelFactor}. One that adds 5% is 1.05.";
        }

        if (own?.Ultimate is not { } typed)
        {
            yield break;
        }

        var others = ReviewMethods.All.Select(method => methods[method].Ultimate(index)).OfType<double>().ToList();
        if (others.Count > 0 && others.Max() > 0 && (typed < others.Min() / Far || typed > Far * others.Max()))
        {
            yield return $"The typed ultimate of {origin.Name} is {typed:#,0.##}, and the methods give from "
                + $"{others.Min():#,0.##} to {others.Max():#,0.##}. Check its units, and that it includes what is paid.";
        }
    }

    private IEnumerable<string> OfTotal()
    {
        var unpaid = _inputs.Segment.Origins.Zip(selections, (origin, own) => own.Ultimate - origin.Paid).Sum();
        if (unpaid < 0)
        {
            yield return $"Unpaid comes to {unpaid:#,0.##} in total. Unless you expect recoveries, check the typed "
                + "factors and ultimates, and that the losses are cumulative.";
        }
    }
}
