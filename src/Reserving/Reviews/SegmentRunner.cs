using Bondy.Reserving.Options;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Fits;
using Bondy.Reserving.Reviews.Methods;
using Bondy.Reserving.Reviews.RollingForward;
using Bondy.Reserving.Reviews.Selecting;

namespace Bondy.Reserving.Reviews;

/// <summary>Reviews single segments, and remembers the recent ones.</summary>
internal sealed class SegmentRunner(BondyFits fits, ReviewCache cache, AgeLabels labels)
{
    /// <summary>A fault in the segment's data is its result, so that the rest of the book goes on.</summary>
    /// <param name="assumptions">Resolved for it.</param>
    /// <param name="previous">The same segment in the previous review, if there is one.</param>
    public async Task<SegmentResult> RunAsync(
        SegmentSource source,
        SegmentAssumptions assumptions,
        PreviousSegment? previous,
        CancellationToken cancellation
    )
    {
        var held = assumptions.Hold is Hold.Pattern or Hold.Ultimates ? previous : null;
        try
        {
            var segment = source.Segment ?? throw source.Fault ?? throw new InvalidOperationException();
            var key = $"segment {segment.Digest} {labels} {Json.Write(source.Name)} {Json.Write(assumptions)}";

            // The key does not hold the previous review, so of work that depends on it only the fits are remembered.
            return await (held is null ? cache.GetAsync(key, MakeAsync, result => result.Bytes) : MakeAsync());

            async Task<SegmentResult> MakeAsync()
            {
                var inputs = new MethodInputs(
                    segment,
                    assumptions,
                    await fits.RunAsync(segment, assumptions, cancellation),
                    held
                );
                return new SegmentReviewer(inputs).Run(source.Currency, labels);
            }
        }
        catch (InputException fault) when (fault == source.Fault || BondyFits.IsOfData(fault))
        {
            return SegmentResult.Failed(source, fault);
        }
    }

    /// <summary>What a review expected of the cells in the target.</summary>
    public async Task<ExpectedChanges> ExpectAsync(
        Segment earlier,
        PreviousSegment previous,
        Triangle target,
        CancellationToken cancellation
    )
    {
        var simulations = await fits.RunAsync(earlier, previous.Assumptions, cancellation);
        var predicted = await fits.PredictAsync(
            earlier,
            previous.Assumptions,
            simulations.MainLosses,
            target,
            cancellation
        );
        return new ExpectedChanges(previous, simulations.Main, predicted);
    }
}
