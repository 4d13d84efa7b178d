using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Factors;

namespace Bondy.Reserving.Reviews.Methods;

/// <summary>Every method's estimate for one segment, under its judgements.</summary>
internal sealed class MethodSet(MethodInputs inputs)
{
    private readonly Dictionary<ReviewMethod, Estimate> _estimates = ReviewMethods.All.ToDictionary(
        method => method,
        method => inputs.Lack(method.Needs) is { } lack ? Estimate.Lacking(lack) : method.Estimate(inputs)
    );

    /// <summary>For each loss that the segment has, paid first.</summary>
    public IReadOnlyList<SelectedFactors> Factors => inputs.Factors;

    public Estimate this[ReviewMethod method] => _estimates[method];

    public OrderedDictionary<string, MethodResult> Results() =>
        new(ReviewMethods.All.Select(method => KeyValuePair.Create(method.Name, this[method].Result(inputs.Segment))));
}
