namespace Bondy.Models.Predicting;

/// <summary>A second loss's paths, which a model type simulates in step with the main loss's.</summary>
internal abstract class SupportingProjection
{
    public abstract string Field { get; }

    public abstract Projection Projection { get; }

    /// <summary>The two losses' offsets on a path, weighted as their ultimates are.</summary>
    public abstract double JointOffset(int path);

    /// <summary>Takes one block of both losses to ultimate.</summary>
    /// <param name="draws">The main fit's, as resampled for this prediction.</param>
    public abstract void Run(
        Posterior draws,
        DrawBlock block,
        BlockSimulation main,
        BlockSimulation supporting,
        CancellationToken cancellation
    );
}
