namespace Bondy.Client;

/// <summary>How predictions from a past date compare with what happened.</summary>
public sealed class BacktestResponse
{
    public Calibration? Model { get; init; }

    /// <summary>Over the triangles where it can be computed.</summary>
    public Calibration? Mack { get; init; }

    /// <summary>The model's CRPS over Mack's, on the triangles that both score.</summary>
    public double? CrpsRatio { get; init; }

    public required IReadOnlyList<BacktestRow> Triangles { get; init; }

    public required IReadOnlyList<SkippedSlice> Skipped { get; init; }

    public required IReadOnlyList<Notice> Notices { get; init; }

    public Reading? Reading { get; init; }
}

/// <summary>One method's scores over all the triangles.</summary>
public sealed class Calibration
{
    public required int Count { get; init; }

    /// <summary>The share of outcomes inside the central 90% interval.</summary>
    public required double Coverage { get; init; }

    /// <summary>The Kolmogorov-Smirnov distance of the ranks from uniform.</summary>
    public required double Ks { get; init; }

    /// <summary>Its 5% critical value, for independent outcomes.</summary>
    public required double KsCritical { get; init; }

    public required double Crps { get; init; }

    public required double MeanError { get; init; }

    public required double MeanAbsoluteError { get; init; }
}

/// <summary>One triangle's outcome and scores.</summary>
public sealed class BacktestRow
{
    public required int Slice { get; init; }

    public required string Label { get; init; }

    public required double Actual { get; init; }

    public required double Scale { get; init; }

    public required bool Converged { get; init; }

    public required Score Model { get; init; }

    public Score? Mack { get; init; }
}

/// <summary>A slice that could not be scored.</summary>
public sealed class SkippedSlice
{
    public required int Slice { get; init; }

    public required string Label { get; init; }

    public required string Reason { get; init; }
}

/// <summary>One prediction against its outcome.</summary>
public sealed class Score
{
    public required double Mean { get; init; }

    public required double Q05 { get; init; }

    public required double Q95 { get; init; }

    /// <summary>The share of draws below the outcome.</summary>
    public required double Rank { get; init; }

    /// <summary>The continuous ranked probability score over the scale; lower is better.</summary>
    public required double Crps { get; init; }

    /// <summary>The mean less the outcome, over the scale.</summary>
    public required double Error { get; init; }
}
