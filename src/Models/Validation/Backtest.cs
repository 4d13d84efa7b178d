using System.ComponentModel;
using Bondy.Models.Data;
using Bondy.Models.Validation;

namespace Bondy.Models;

/// <param name="Actual">The open origins' total, as it turned out.</param>
/// <param name="Scale">Their premium.</param>
public sealed record BacktestRow(
    int Slice,
    string Label,
    double Actual,
    double Scale,
    bool Converged,
    Score Model,
    Score? Mack
);

public sealed record SkippedSlice(int Slice, string Label, string Reason);

/// <summary>
/// Each slice cut at a date, fitted on its own, and scored against what happened, beside Mack's method.
/// </summary>
public sealed record Backtest(IReadOnlyList<BacktestRow> Triangles, IReadOnlyList<SkippedSlice> Skipped)
{
    public Calibration? Model => Calibration.Of(Triangles.Select(row => row.Model));

    [Description("Over the triangles where it can be computed.")]
    public Calibration? Mack => Calibration.Of(Triangles.Select(row => row.Mack));

    [Description("The model's CRPS over Mack's, on the triangles that both score.")]
    public double? CrpsRatio =>
        ParameterSummary.Finite(
            Triangles.Where(row => row.Mack is not null).Sum(row => row.Model.Crps)
                / Triangles.Sum(row => row.Mack?.Crps ?? 0)
        );

    /// <param name="positiveOnly">Skip slices with a known loss or premium of zero or less.</param>
    /// <param name="admitFit">Sees each fit before it runs, and may refuse it.</param>
    /// <param name="admitPrediction">Likewise for each prediction.</param>
    /// <exception cref="InputException">No slice can be scored.</exception>
    public static Backtest Run(
        Triangle triangles,
        DateOnly cut,
        ModelType? type = null,
        ModelConfig? config = null,
        bool positiveOnly = false,
        Action<FitPlan>? admitFit = null,
        Action<PredictionPlan>? admitPrediction = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        type ??= ModelType.GeneralizedBondy;
        config ??= new ModelConfig();
        var slices = SliceSelection.Require(triangles, config.Slice);
        var labels = triangles.SliceLabels();
        var done = 0;
        var rows = new BacktestRow?[slices.Count];
        var faults = new InputException?[slices.Count];
        Cores.For(
            slices.Count,
            i =>
            {
                try
                {
                    var known = new BacktestCase(
                        triangles.Slices[slices[i]],
                        cut,
                        config.LossDefinition ?? type.DefaultLoss
                    );
                    if (!known.IsPositive && positiveOnly)
                    {
                        throw InputException.Option(
                            "positive_only",
                            "leaves out triangles with a known loss or premium of zero or less."
                        );
                    }

                    var plan = type.Plan(known.Known, config);
                    admitFit?.Invoke(plan);
                    var fit = plan.Run(null, cancellation);
                    rows[i] = new(
                        slices[i],
                        labels[slices[i]],
                        known.Actual,
                        known.Scale,
                        fit.Report.Diagnostics?.Converged != false,
                        known.Score(fit, admitPrediction, cancellation),
                        known.ScoreMack()
                    );
                }
                catch (InputException fault)
                {
                    faults[i] = fault;
                }

                progress?.Report((double)Interlocked.Increment(ref done) / slices.Count);
            },
            cancellation
        );

        if (Array.TrueForAll(rows, row => row is null))
        {
            var commonest = faults
                .OfType<InputException>()
                .CountBy(fault => fault.Message)
                .OrderByDescending(same => same.Value)
                .Select(same => faults.First(fault => fault?.Message == same.Key))
                .FirstOrDefault();
            throw commonest ?? InputException.Option("triangle_data", "has no slices. Send a triangle with cells.");
        }

        var skipped = slices.Zip(faults, (slice, fault) =>
            fault is null ? null : new SkippedSlice(slice, labels[slice], fault.Message)
        );
        return new Backtest([.. rows.OfType<BacktestRow>()], [.. skipped.OfType<SkippedSlice>()]);
    }
}
