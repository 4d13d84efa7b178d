using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Bondy.Models.Predicting;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;
using MathNet.Numerics;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.Together;

/// <summary>
/// Takes a block of draws of two losses to one ultimate. Each step closes a share of the gap between the ultimates
/// that they point to, and leaves their weighted mean as it was.
/// </summary>
internal sealed class PairSimulation
{
    private readonly Projection _projection;
    private readonly SupportingPaths _paths;
    private readonly Side _main;
    private readonly Side _supporting;
    private readonly Side _paid;
    private readonly double[] _weights;
    private readonly double[] _noWeights;

    /// <param name="logOdds">Of the weight on the loss that holds the case reserves.</param>
    public PairSimulation(
        Projection projection,
        SupportingPaths paths,
        BlockSimulation main,
        BlockSimulation supporting,
        double[] logOdds
    )
    {
        _projection = projection;
        _paths = paths;
        _main = new Side(main, logOdds.Length);
        _supporting = new Side(supporting, logOdds.Length);
        _paid = projection.Legs[^1].Fit.Report.LossDefinition == LossDefinition.Paid ? _main : _supporting;
        _weights = Array.ConvertAll(logOdds, odds => SpecialFunctions.Logistic(_paid == _main ? odds : -odds));
        _noWeights = new double[logOdds.Length];
    }

    public void Run(CancellationToken cancellation)
    {
        _main.Simulation.Start();
        _supporting.Simulation.Start();
        foreach (var move in _projection.Schedule.Moves)
        {
            cancellation.ThrowIfCancellationRequested();

            // Neither ratios before period end nor a body model have an ultimate to point to.
            var isLast = double.IsInfinity(move.Stretch.ToLag);
            var closes = !isLast && move.Early is null && move.Leg == _projection.Legs.Count - 1;
            if (closes)
            {
                ShareOutGap(move);
            }

            _main.Simulation.Advance(move, closes ? _main.Shifts : []);
            _supporting.Simulation.Advance(_paths.Beside(move), closes ? _supporting.Shifts : []);
            if (isLast)
            {
                Meet(move.Path);
            }
        }
    }

    /// <summary>A step closes as much of the gap as it holds of the paid development still to come.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShareOutGap(Move move)
    {
        _main.Look(move);
        _supporting.Look(move);
        var shares = _paid.Stepper.ShareOfRest(move.Stretch);
        var weights = SupportingWeights(move.Path);
        for (var i = 0; i < weights.Length; i++)
        {
            var closed = shares[i] * (_supporting.Ultimates[i] - _main.Ultimates[i]);
            _main.Shifts[i] = weights[i] * closed / _main.LaterFactors[i];
            _supporting.Shifts[i] = (weights[i] - 1) * closed / _supporting.LaterFactors[i];
        }
    }

    private void Meet(int path)
    {
        var main = _main.Simulation.Current(path);
        var supporting = _supporting.Simulation.Current(path);
        TensorPrimitives.Lerp<double>(main, supporting, SupportingWeights(path), main);
        main.CopyTo(supporting);
    }

    private double[] SupportingWeights(int path) => _paths.IsStated(path) ? _weights : _noWeights;

    private sealed class Side(BlockSimulation simulation, int count)
    {
        public BlockSimulation Simulation => simulation;

        public TwoSpeedStepper Stepper { get; } = (TwoSpeedStepper)simulation.LastStepper;

        /// <summary>Where the losses at a move's start point to.</summary>
        public double[] Ultimates { get; } = new double[count];

        /// <summary>From the move's end to ultimate.</summary>
        public double[] LaterFactors { get; } = new double[count];

        public double[] Shifts { get; } = new double[count];

        public void Look(Move move)
        {
            Stepper.ExpectedUltimates(move.Path, move.Stretch.FromLag, simulation.Current(move.Path), Ultimates);
            Stepper.FactorsToUltimate(move.Path, move.Stretch.ToLag, LaterFactors);
        }
    }
}
