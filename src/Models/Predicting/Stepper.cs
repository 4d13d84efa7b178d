namespace Bondy.Models.Predicting;

/// <summary>One model's way of taking a block of draws over a move. Call it in calendar order.</summary>
internal abstract class Stepper
{
    /// <summary>False when a step always ends at its mean.</summary>
    public abstract bool IsNoisy { get; }

    /// <summary>The expected losses at the move's end, before its own noise.</summary>
    public abstract void Means(Move move, ReadOnlySpan<double> current, Span<double> means);

    public abstract void Variances(
        Move move,
        ReadOnlySpan<double> current,
        ReadOnlySpan<double> means,
        Span<double> variances
    );

    /// <summary>Replaces each mean by a draw around it, and spoils the variances.</summary>
    public abstract void AddNoise(Move move, Span<double> means, Span<double> variances, RandomSource random);

    /// <summary>Holds each new loss to the least that the model allows after the current one.</summary>
    /// <param name="minimumRatio">The least multiple of a positive loss that can follow it.</param>
    public abstract void Limit(Move move, ReadOnlySpan<double> current, Span<double> next, double minimumRatio);

    /// <summary>
    /// The level that noise is proportional to the distance from; null for noise that is simply added.
    /// </summary>
    public abstract double? Floor(Move move);
}
