using Bondy.Models.Data;
using Bondy.Models.Priors;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;
using MathNet.Numerics.LinearAlgebra;

namespace Bondy.Benchmarks;

/// <summary>The data block of two-speed.stan, for one loss of a fit to an annual triangle.</summary>
internal static class TwoSpeedData
{
    public static Dictionary<string, object> Of(FittedModel fit)
    {
        var priors = new PriorSet(fit.Report.Priors);
        var version = TwoSpeedVersion.Named(fit.Report.InformedPriorsVersion);
        var setting = new TwoSpeedSetting(fit.Training, priors, fit.FittedSteps(), version);
        var steps = setting.Increments;
        var size = setting.Expected.Size;
        var columns = steps.Max(step => Column(step.Step.To));
        var normals = version.Terms.Select(term => priors.Normal(term.Name())).ToList();
        var scales = Matrix<double>.Build.DenseOfDiagonalArray([.. normals.Select(normal => normal.Scale)]);
        var root =
            scales
            * TwoSpeedPrior.RootOfCorrelations(TwoSpeedPrior.PartialCorrelations(priors, version), version.TermCount);
        return new()
        {
            ["N"] = steps.Count,
            ["K"] = columns,
            ["bands"] = columns - 1,
            ["time"] = Enumerable.Range(0, columns).Select(column => setting.Clock.At(12 * column)),
            ["band"] = Enumerable.Range(1, columns - 1),
            ["start"] = steps.Select(step => Column(step.Step.From)),
            ["change"] = steps.Select(step => size * step.Amount),
            ["C"] = steps.Select(step => size * step.Own),
            ["E"] = steps.Select(step => size * (step.Own + step.Shortfall)),
            ["S"] = steps.Select(step => size * step.Surplus),
            ["x"] = steps.Select(step => step.Years),
            ["weight"] = steps.Select(step => step.Step.Weight),
            ["U"] = size,
            ["r"] = size * Math.Sqrt(setting.RoundingVariance),
            ["slow_unit"] = setting.SlowUnit,
            ["departure_unit"] = setting.LeastDepartureSize,
            ["jump_unit"] = priors[TwoSpeedKeys.JumpUnit],
            ["premium_weight"] = setting.PremiumWeight(0),
            ["usual_log_development"] = setting.UsualLimit,
            ["location"] = normals.Select(normal => normal.Location),
            ["covariance"] = root.TransposeAndMultiply(root).ToRowArrays(),
            ["joint"] = setting.CaseRate is null ? 0 : 1,
            ["case_location"] = setting.CaseRate?.Location ?? 0,
            ["case_scale"] = setting.CaseRate?.Scale ?? 1,
        };
    }

    private static int Column(Observation cell) => 1 + (int)Math.Round(cell.Lag / 12);
}
