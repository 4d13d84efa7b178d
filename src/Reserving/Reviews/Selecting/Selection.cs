using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.Selecting;

/// <summary>The ultimate chosen for one origin.</summary>
/// <param name="Default">Bondy's, with no selection; null if it could not project the origin.</param>
internal sealed record Selection(double? Ultimate, double? Default, IReadOnlyDictionary<string, double> Weights)
{
    private static readonly Method[] Defaults = [Method.BondyBoth, Method.BondyPaid, Method.BondyReported];

    /// <summary>The fit whose draws it moves.</summary>
    public Method? Source { get; init; }

    /// <param name="index">The origin's position in the segment.</param>
    /// <exception cref="InputException">A method that was selected has no figure.</exception>
    public static Selection Of(Segment segment, int index, SegmentAssumptions assumptions, MethodSet methods)
    {
        var name = segment.Origins[index].Name;
        var own = assumptions.Origins?.GetValueOrDefault(name);
        var source = Defaults
            .Cast<Method?>()
            .FirstOrDefault(method => method is { } one && methods[one].Ultimate(index) is not null);
        var usual = source is { } fit ? methods[fit].Ultimate(index) : null;
        if (own?.Ultimate is { } typed)
        {
            return new Selection(typed, usual, new Dictionary<string, double>()) { Source = source };
        }

        // The segment's method gives way for an origin that it cannot project, such as one with no premium.
        var common =
            assumptions.Method is { } chosen
            && (methods[chosen].Missing is not null || methods[chosen].Ultimate(index) is not null)
                ? chosen
                : source;
        var single = own?.Method ?? common;
        var weights = own?.Weights
            ?? (single is { } method ? new Dictionary<string, double> { [method.Name()] = 1 } : []);
        var ultimate = weights.Count > 0 ? weights.Sum(weight => weight.Value * UltimateBy(weight.Key)) : (double?)null;
        return new Selection(ultimate, usual, weights) { Source = source };

        double UltimateBy(string method)
        {
            var estimate = Methods.Named(method) is { } named ? methods[named] : null;
            return estimate?.Ultimate(index)
                ?? throw InputException.Option(
                    "method",
                    $"is {method} for origin {name} of {InputException.Quote(segment.Name)}, which has no figure. "
                        + $"{estimate?.Missing ?? "It lacks that origin's premium or early factors."} Select another, or type an ultimate."
                );
        }
    }
}
