using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Fits;
using Bondy.Reserving.Reviews.Methods;

namespace Bondy.Reserving.Reviews.RollingForward;

/// <summary>What a loss did since the previous review, and the draws of what it was expected to do.</summary>
internal sealed record LossChange(double Actual, double[] Draws)
{
    /// <summary>Null for none.</summary>
    public static LossChange? Sum(IReadOnlyList<LossChange> changes)
    {
        var count = changes.Select(change => change.Draws.Length).DefaultIfEmpty().Max();
        return Amounts.Total([.. changes.Select(change => change.Draws.Repeated(count))]) is { } draws
            ? new LossChange(changes.Sum(change => change.Actual), draws)
            : null;
    }

    public LossChange Times(double rate) => new(rate * Actual, Draws.Times(rate));

    public ActualAgainstExpected Compared() => new(Actual, Draws.Mean(), Draws.RankOf(Actual));
}

/// <summary>Sets the new cells against what was booked: the previous selection, emerging by its own pattern.</summary>
/// <param name="fit">The previous review's main fit.</param>
/// <param name="predicted">Its draws of the cells that have since come in.</param>
internal sealed class ExpectedChanges(PreviousSegment previous, Simulation fit, Triangle predicted)
{
    /// <summary>The latest cells of the origins that have moved on; null if none has.</summary>
    public static Triangle? Target(Segment segment, Segment earlier)
    {
        var before = earlier.Origins.ToDictionary(origin => origin.Period, origin => origin.Date);
        var cells = segment
            .Origins.Where(origin => before.TryGetValue(origin.Period, out var date) && date < origin.Date)
            .Select(origin => new Cell(origin.Period, origin.Date, default))
            .ToList();
        return cells.Count > 0 ? new Triangle(new Slice(earlier.Metadata, cells)) : null;
    }

    /// <summary>By origin.</summary>
    public Dictionary<string, LossChange> Of(LossHistory? now, LossHistory? then)
    {
        var changes = new Dictionary<string, LossChange>();
        if (now is null || then is null)
        {
            return changes;
        }

        var selected = previous.Selected(then);
        foreach (var cell in predicted.Cells.Where(cell => cell.Values[then.Data.Field].HasDraws))
        {
            var name = cell.Period.ToString();
            if (
                then.Origins.GetValueOrDefault(cell.Period)?.Latest is { } from
                && now.At(cell.Period, cell.EvaluationDate) is { } to
                && previous.Origin(name) is { Ultimate: not null, EarnedShare: > 0 } origin
                && fit.Origins.GetValueOrDefault(cell.Period) is { } own
            )
            {
                var draws = cell.Values[then.Data.Field].Draws.ToArray().Plus(-from.Loss);

                // The cells are the whole period's, so the ultimates must be too.
                var toCome = (origin.Ultimate.Mean / origin.EarnedShare) - from.Loss;
                var byBondy = Expected(draws.Mean(), (own.Mean / origin.EarnedShare) - from.Loss, toCome);
                var byFactors = ByFactors(selected, from, cell.Lag, toCome) ?? byBondy;
                var expected = double.Lerp(byBondy, byFactors, WeightOfFactors(origin, then));
                changes[name] = new LossChange(to - from.Loss, Around(expected, draws));
            }
        }

        return changes;
    }

    /// <summary>What was booked beyond a pattern's own ultimate emerges as the rest of it does.</summary>
    private static double Expected(double change, double toCome, double bookedToCome)
    {
        var share = toCome == 0 ? 0 : Math.Clamp(change / toCome, 0, 1);
        return change + (share * (bookedToCome - toCome));
    }

    /// <summary>Null past the last link, where only Bondy's fit says how fast a tail is paid.</summary>
    private static double? ByFactors(Pattern? pattern, Observation from, double lag, double bookedToCome)
    {
        if (
            pattern?.ToUltimate(from.Lag) is not { } before
            || pattern.ToUltimate(lag) is not { } after
            || lag > pattern.Links[^1].To + Link.SameLag
        )
        {
            return null;
        }

        // An origin with no loss yet has the same shares as any other.
        var loss = from.Loss == 0 ? bookedToCome / before : from.Loss;
        return Expected(loss * ((before / after) - 1), loss * (before - 1), bookedToCome);
    }

    /// <summary>Scaled as a selection is, unless that would magnify noise.</summary>
    private static double[] Around(double expected, double[] draws)
    {
        var mean = draws.Mean();
        return mean > draws.Sd() && expected > 0 ? draws.Times(expected / mean) : draws.Plus(expected - mean);
    }

    private double WeightOfFactors(OriginFigures origin, LossHistory history)
    {
        var link = previous.TableOf(history)?.Links.FirstOrDefault(link => link.ToAge > origin.Age);
        return link is { Judged: true }
            ? 1
            : origin
                .Weights.Where(weight => ReviewMethods.Named(weight.Key) is not BondyMethod)
                .Sum(weight => weight.Value);
    }
}
