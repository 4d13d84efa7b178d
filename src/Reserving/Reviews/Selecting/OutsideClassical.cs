using Bondy.Models.Data;
using Bondy.Reserving.Reviews.Methods;

namespace Bondy.Reserving.Reviews.Selecting;

/// <summary>Sets Bondy's reserve against every classical method's, over the origins for which Bondy is selected.</summary>
internal sealed class OutsideClassical(MethodSet methods, IReadOnlyList<Selection> selections)
{
    // Well beyond: the gap is this share of the larger reserve.
    private const double Beyond = 0.25;

    // The classical methods have no tail unless one is typed, so this much of a gap must be left without Bondy's.
    private const double BeyondWithoutTail = 0.1;

    private const double MaterialToLosses = 0.02;

    private readonly MethodInputs _inputs = methods.Inputs;

    public Notice? Notice()
    {
        var tail = ExtraTail();
        var all = ReviewMethods
            .All.Where(method => method is not BondyMethod)
            .Select(method => Compare(method, tail))
            .OfType<Comparison>()
            .ToList();
        if (all.Count == 0 || !(all.TrueForAll(one => one.IsAbove) || all.TrueForAll(one => one.IsBelow)))
        {
            return null;
        }

        var nearest = all.OrderBy(one => Math.Abs(one.Bondy - one.Classical)).First();
        var name = _inputs.Segment.Paid is null ? "IBNR" : "unpaid";
        var finding =
            $"Bondy's {name} of {nearest.Bondy:N0} is well {(nearest.IsAbove ? "above" : "below")} every classical "
            + $"method's. The nearest is {nearest.Classical:N0}, by {nearest.Method.Name}.";
        if (!NoiselessData.Is([.. _inputs.Factors.SelectMany(loss => loss.Included)]))
        {
            return new Notice(
                SeriousNotices.OutsideClassical,
                $"{finding} See in the bridge which step makes the difference. Unless you believe that step, select "
                    + "a classical method for the origins that differ most."
            );
        }

        // With no noise the chain ladder is exact up to the last age, so the fault can only be the curve's.
        return _inputs.Bondy.Main.Notices.Any(notice => notice.Code == SeriousNotices.PoorFit)
            ? null
            : new Notice(
                SeriousNotices.PoorFit,
                $"Every origin has the same pattern, and Bondy's curve does not follow it. {finding} "
                    + "Select the chain ladder."
            );
    }

    /// <summary>Bondy's tail factor over that of the classical methods.</summary>
    private double ExtraTail()
    {
        var factors = _inputs.Factors[0];
        return _inputs.Bondy.Alone(factors.History) is { } alone
            ? Math.Max(1, factors.Over(factors.Of(alone.Factors)).Tail / factors.Pattern.Tail)
            : 1;
    }

    /// <summary>Over the origins that the method can project; null if there are none.</summary>
    private Comparison? Compare(ReviewMethod method, double tail)
    {
        var estimate = methods[method];
        var shared = Enumerable
            .Range(0, selections.Count)
            .Where(at => selections[at].Default is not null && selections[at].Ultimate == selections[at].Default)
            .Where(at => estimate.Ultimate(at) is not null)
            .ToList();
        if (shared.Count == 0)
        {
            return null;
        }

        var origins = _inputs.Segment.Origins;
        var toDate = shared.Sum(at => origins[at].Paid ?? origins[at].Reported ?? 0);
        var bondy = shared.Sum(at => selections[at].Default ?? 0);
        var classical = shared.Sum(at => estimate.Ultimate(at) ?? 0);
        return new Comparison(method, bondy - toDate, (bondy / tail) - toDate, classical - toDate, toDate);
    }

    private sealed record Comparison(
        ReviewMethod Method,
        double Bondy,
        double WithoutTail,
        double Classical,
        double ToDate
    )
    {
        public bool IsAbove =>
            IsMaterial && Exceeds(Bondy, Classical, Beyond) && Exceeds(WithoutTail, Classical, BeyondWithoutTail);

        public bool IsBelow => IsMaterial && Exceeds(Classical, Bondy, Beyond);

        private bool IsMaterial => Math.Abs(Bondy - Classical) > MaterialToLosses * Math.Abs(ToDate);

        private static bool Exceeds(double larger, double smaller, double share) =>
            larger - smaller > share * Math.Max(Math.Abs(larger), Math.Abs(smaller));
    }
}
