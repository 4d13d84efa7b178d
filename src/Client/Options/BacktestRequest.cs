namespace Bondy.Client;

/// <summary>What to backtest, and from when.</summary>
public sealed record BacktestRequest
{
    /// <summary>Cells up to this date are fitted; later ones are the outcomes.</summary>
    public required DateOnly CutDate { get; init; }

    /// <summary>Skip slices with a known loss or premium of zero or less. Default: false.</summary>
    public bool? PositiveOnly { get; init; }

    /// <summary>Default: GeneralizedBondy.</summary>
    public string? ModelType { get; init; }

    public ModelConfig? ModelConfig { get; init; }

    /// <summary>The triangle, unless triangle_name is given.</summary>
    public Triangle? TriangleData { get; init; }

    /// <summary>A stored triangle, instead of triangle_data.</summary>
    public string? TriangleName { get; init; }
}
