using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.Methods;

/// <summary>Every method's estimate for one segment, under its judgements. Each is made when first wanted.</summary>
internal sealed class MethodSet(MethodInputs inputs)
{
    // Sums of squares of larger amounts could overflow.
    private const double LargestUltimate = 1e60;

    private readonly Dictionary<ReviewMethod, Estimate> _estimates = [];

    public MethodInputs Inputs => inputs;

    public Estimate this[ReviewMethod method]
    {
        get
        {
            if (!_estimates.TryGetValue(method, out var estimate))
            {
                estimate = Make(method);
                _estimates[method] = estimate;
            }

            return estimate;
        }
    }

    public OrderedDictionary<string, MethodResult> Results(AgeLabels labels) =>
        new(
            ReviewMethods.All.Select(method =>
                KeyValuePair.Create(method.Name, this[method].Result(inputs.Segment, labels))
            )
        );

    private Estimate Make(ReviewMethod method)
    {
        var estimate = inputs.Lack(method.Needs) is { } lack ? Estimate.Lacking(lack) : method.Estimate(inputs);
        return estimate.Origins.All(origin => Math.Abs(origin.Ultimate ?? 0) < LargestUltimate)
            ? estimate
            : Estimate.Lacking("Its ultimates are too large to be amounts. Check the trend and the typed factors.");
    }
}
