using Bondy.Reserving.Reviews.Judgements;
using Bondy.Reserving.Reviews.Methods;

namespace Bondy.Reserving.Reviews.Selecting;

/// <summary>Finds the judgements that change nothing in the selection, by taking each away in turn.</summary>
internal static class IdleJudgements
{
    private const double Rounding = 1e-12;

    /// <returns>Their keys.</returns>
    public static List<string> In(MethodSet methods, IReadOnlyList<Selection> selections)
    {
        var usesBondy = selections.Any(selection =>
            !selection.IsHeld && selection.Weights.Keys.Any(name => ReviewMethods.Named(name) is BondyMethod)
        );
        return
        [
            .. SingleJudgement
                .In(methods.Inputs.Assumptions)
                .Where(judgement => !(judgement.Refits && usesBondy) && IsIdle(judgement, methods.Inputs, selections))
                .Select(judgement => judgement.Key),
        ];
    }

    /// <summary>Those of the idle ones that would count if nothing were held.</summary>
    public static List<string> ByHold(MethodInputs inputs, IReadOnlyList<string> idle)
    {
        if (inputs.Previous is null || idle.Count == 0)
        {
            return [];
        }

        var free = new MethodSet(new MethodInputs(inputs.Segment, inputs.Assumptions, inputs.Bondy, null));
        return [.. idle.Except(In(free, Selection.Of(free)))];
    }

    private static bool IsIdle(SingleJudgement judgement, MethodInputs inputs, IReadOnlyList<Selection> selections)
    {
        try
        {
            var without = new MethodInputs(inputs.Segment, judgement.Without(), inputs.Bondy, inputs.Previous);
            return Selection.Of(new MethodSet(without)).Zip(selections).All(pair => IsSame(pair.First, pair.Second));
        }
        catch (InputException)
        {
            // A selected method has no figure without it.
            return false;
        }
    }

    private static bool IsSame(Selection one, Selection other) =>
        one.Ultimate is { } ultimate
            ? Math.Abs(ultimate - other.Ultimate ?? double.NaN) <= Rounding * Math.Abs(ultimate)
            : other.Ultimate is null;
}
