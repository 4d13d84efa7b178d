namespace Bondy.Models.Predicting;

/// <summary>Runs a projection over blocks of draws in parallel, and holds what comes out.</summary>
internal sealed class PathSimulation
{
    private readonly Projection _projection;
    private readonly SupportingProjection? _supportingPaths;

    public PathSimulation(Projection projection, bool keepDraws, SupportingProjection? supporting = null)
    {
        _projection = projection;
        _supportingPaths = supporting;
        Supporting = supporting is null ? null : new PathSimulation(supporting.Projection, keepDraws);
        KeepDraws = keepDraws;
        var draws = projection.DrawCount;
        Cells = Allocate(projection.Schedule.Cells.Count, keepDraws ? draws : DrawBlock.CountFor(draws));
        Projected = Allocate(projection.Schedule.Paths.Count, draws);
        Ultimates = Allocate(projection.Schedule.Paths.Count, draws);
        Payments = [.. projection.Calendar.Periods.Select(_ => new double[draws])];
    }

    public bool KeepDraws { get; }

    /// <summary>The same results for the supporting loss, if there is one.</summary>
    public PathSimulation? Supporting { get; }

    /// <summary>Each cell's draws or, when they are not kept, each block's sum.</summary>
    public double[][] Cells { get; }

    /// <summary>Each path's value at its horizon.</summary>
    public double[][] Projected { get; }

    public double[][] Ultimates { get; }

    public double[][] Payments { get; }

    /// <summary>A model that does not sample gives plain numbers, unless it continues draws.</summary>
    public Value CellValue(int cell)
    {
        var sampled = _projection.DrawCount > 1 || _projection.Legs.Any(leg => leg.Fit.Report.Diagnostics is not null);
        return KeepDraws && sampled ? Value.Of(Cells[cell]) : Value.Of(Cells[cell].Sum() / _projection.DrawCount);
    }

    public void Run(IProgress<double>? progress, CancellationToken cancellation)
    {
        var draws = Resampled();
        var simulate = Simulator(draws);
        var simulateSupporting = Supporting?.Simulator(Supporting.Resampled());
        var blocks = DrawBlock.CountFor(_projection.DrawCount);
        var done = 0;
        Cores.For(
            blocks,
            index =>
            {
                var block = DrawBlock.At(index, _projection.DrawCount);
                if (_supportingPaths is { } paths && simulateSupporting is not null)
                {
                    paths.Run(draws[^1], block, simulate(block), simulateSupporting(block), cancellation);
                }
                else
                {
                    simulate(block).Run(cancellation);
                }

                progress?.Report((double)Interlocked.Increment(ref done) / blocks);
            },
            cancellation
        );
    }

    private static double[][] Allocate(int count, int length) =>
        [.. Enumerable.Range(0, count).Select(_ => GC.AllocateUninitializedArray<double>(length))];

    private Posterior[] Resampled() =>
        [.. _projection.Legs.Select(leg => leg.Fit.Draws.Resampled(_projection.DrawCount, leg.Streams.Resampling()))];

    private Func<DrawBlock, BlockSimulation> Simulator(Posterior[] draws)
    {
        Development[] developments = [.. _projection.Legs.Zip(draws, (leg, own) => leg.Fit.Develop(own))];
        return block => new BlockSimulation(_projection, developments, block, this);
    }
}
