using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Fits;

namespace Bondy.Reserving.Reviews.Methods;

/// <summary>The mean of one of Bondy's fits, with any judged factor in place of its own.</summary>
internal sealed class BondyMethod(LossKinds losses)
    : ReviewMethod($"bondy_{losses.Word()}", $"Bondy on {losses.Word()}", new MethodNeeds(losses))
{
    public override bool IsSimulated => true;

    private LossKinds Losses => Needs.Losses;

    public override Estimate Estimate(MethodInputs inputs)
    {
        var bondy = inputs.Bondy;
        if (!bondy.Fits.TryGetValue(Losses, out var simulation))
        {
            return Methods.Estimate.Lacking(bondy.Faults[Losses]);
        }

        var origins = inputs.Segment.Origins.Select(origin =>
            simulation.Origins.GetValueOrDefault(origin.Period) is { } own
                ? new MethodFigures { Ultimate = own.Mean * Effect(inputs, simulation, origin), StandardError = own.Sd }
                : new MethodFigures()
        );
        var warnings = simulation.Notices.Where(notice => notice.IsSerious() && Losses != bondy.MainLosses).ToList();
        return new Estimate([.. origins])
        {
            StandardError = simulation.TotalSd,
            Note = warnings.Count > 0 ? string.Join(' ', warnings.Select(notice => notice.Message)) : null,
        };
    }

    /// <summary>With both losses, a judged factor counts by the weight that its loss has.</summary>
    private double Effect(MethodInputs inputs, Simulation simulation, SegmentOrigin origin)
    {
        var effect = 1.0;
        foreach (var factors in inputs.Factors.Where(factors => Losses.HasFlag(factors.History.Kind)))
        {
            var fitted = inputs.Bondy.Alone(factors.History)?.Factors;
            var share = factors.History.IsPaid ? 1 - simulation.CaseWeight : simulation.CaseWeight;
            var own = factors.Effect(fitted is null ? factors.Plain : factors.Of(fitted), origin.Period);
            effect *= Math.Pow(own, Losses == LossKinds.Both ? share : 1);
        }

        return effect;
    }
}
