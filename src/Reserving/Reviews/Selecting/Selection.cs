using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Methods;

namespace Bondy.Reserving.Reviews.Selecting;

/// <summary>The ultimate chosen for one origin.</summary>
/// <param name="Default">Bondy's, with no selection; null if it could not project the origin.</param>
internal sealed record Selection(double? Ultimate, double? Default, IReadOnlyDictionary<string, double> Weights)
{
    private static readonly ReviewMethod[] Defaults = Array.ConvertAll(
        [LossKinds.Both, LossKinds.Paid, LossKinds.Reported],
        ReviewMethods.On<BondyMethod>
    );

    /// <summary>The fit whose draws it moves.</summary>
    public LossKinds? Source { get; init; }

    /// <summary>The previous review's ultimate stands for the exposure that was already earned.</summary>
    public bool IsHeld { get; init; }

    /// <summary>In the order of the segment's origins.</summary>
    /// <exception cref="InputException">A method that was selected has no figure.</exception>
    public static List<Selection> Of(MethodSet methods) =>
        [.. methods.Inputs.Segment.Origins.Select((origin, index) => Held(Of(index, methods), origin, methods.Inputs))];

    /// <summary>An origin whose selection has been changed since is not held: someone has looked at it.</summary>
    private static Selection Held(Selection own, SegmentOrigin origin, MethodInputs inputs)
    {
        if (
            inputs is not { Assumptions.Hold: Hold.Ultimates, Previous: { } previous }
            || previous.Origin(origin.Name)?.Ultimate?.Mean is not { } ultimate
            || Choice(inputs.Assumptions) != Choice(previous.Assumptions)
        )
        {
            return own;
        }

        var newShare = 1 - previous.ShareEarnedBefore(origin.Name, origin.EarnedShare);
        return own with { Ultimate = ultimate + (newShare * own.Ultimate ?? 0), IsHeld = true };

        string Choice(SegmentAssumptions assumptions)
        {
            var judged = assumptions.Origins?.GetValueOrDefault(origin.Name);
            var weights = judged?.Weights?.OrderBy(weight => weight.Key, StringComparer.Ordinal);
            return $"{judged?.Method} {judged?.Ultimate} {string.Join(' ', weights?.ToList() ?? [])}";
        }
    }

    private static Selection Of(int index, MethodSet methods)
    {
        var (segment, assumptions, _, _) = methods.Inputs;
        var name = segment.Origins[index].Name;
        var own = assumptions.Origins?.GetValueOrDefault(name);
        var fit = Array.Find(Defaults, method => methods[method].Ultimate(index) is not null);
        var source = fit?.Needs.Losses;
        var usual = fit is null ? null : methods[fit].Ultimate(index);
        if (own?.Ultimate is { } typed)
        {
            return new Selection(typed, usual, new Dictionary<string, double>()) { Source = source };
        }

        // The segment's method gives way for an origin that it cannot project, such as one with no premium.
        var chosen = assumptions.Method is { } stated ? ReviewMethods.Named(stated) : null;
        var givesWay = chosen is not null && methods[chosen].Missing is null && methods[chosen].Ultimate(index) is null;
        var single = own?.Method?.Text ?? (givesWay ? fit : chosen ?? fit)?.Name;
        var weights = own?.Weights ?? (single is null ? [] : new Dictionary<string, double> { [single] = 1 });
        var ultimate = weights.Count > 0 ? weights.Sum(weight => weight.Value * UltimateBy(weight.Key)) : (double?)null;
        return new Selection(ultimate, usual, weights) { Source = source };

        double UltimateBy(string method)
        {
            var estimate = ReviewMethods.Named(method) is { } named ? methods[named] : null;
            return estimate?.Ultimate(index)
                ?? throw InputException.Option(
                    "method",
                    $"is {method} for origin {name} of {InputException.Quote(segment.Name)}, which has no figure. "
                        + $"{estimate?.Missing ?? "It lacks that origin's premium or early factors."} Select another, or type an ultimate."
                );
        }
    }
}
