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

    /// <param name="index">The origin's position in the segment.</param>
    /// <exception cref="InputException">A method that was selected has no figure.</exception>
    public static Selection Of(Segment segment, int index, SegmentAssumptions assumptions, MethodSet methods)
    {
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
