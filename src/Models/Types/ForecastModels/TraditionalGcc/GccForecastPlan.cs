using System.Numerics.Tensors;
using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;

namespace Bondy.Models.Types.ForecastModels.TraditionalGcc;

/// <summary>Weights the origins' loss ratios by their used-up premium and their distance from the period.</summary>
internal sealed class GccForecastPlan(FittedModel fit, Triangle source, PredictConfig config, Triangle? target)
    : ForecastPlan(fit, source, config, target)
{
    private readonly List<OriginExperience> _experience = TraditionalGccModel.Experience(fit);
    private readonly double _decay = fit.Report.RecencyDecay;
    private readonly int _drawCount = fit.Draws.Count;

    protected override string Meaning =>
        "Each cell holds its period's expected ultimate loss, whatever its evaluation date, "
        + "with no process risk of its own.";

    protected override double[] Losses(int slice, Period period, double premium, NoticeLog notices)
    {
        var year = new Origin(slice, period, [], Value.None).Year;
        var informed = _experience.FindAll(origin => origin.Used > 0);
        if (informed.Count == 0)
        {
            throw new InputException(
                "no_usable_step",
                "No origin has any loss yet, so there is no loss ratio to forecast from."
            );
        }

        double[] years = [.. informed.Select(origin => origin.Year)];
        double[] used = [.. informed.Select(origin => origin.Used)];
        var weights = used.Zip(CapeCodFormulas.Decays(year, years, used, _decay), (own, decay) => own * decay).ToList();
        var losses = new double[_drawCount];
        foreach (var (origin, weight) in informed.Zip(weights))
        {
            TensorPrimitives.MultiplyAdd(origin.Ratios, premium * weight / weights.Sum(), losses, losses);
        }

        return losses;
    }
}
