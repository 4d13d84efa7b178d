using System.ComponentModel;

namespace Bondy.Api;

internal enum CellValues
{
    Draws,
    Mean,
    None,
}

internal sealed record SquareRequest : ModelledTriangle
{
    public PredictConfig? PredictConfig { get; init; }

    [Description("The summary's probabilities. Default: 0.05, 0.25, 0.5, 0.75, 0.95 and 0.995.")]
    public IReadOnlyList<double>? Quantiles { get; init; }

    [Description("What each projected cell holds; none leaves the triangle out. The summary is the same whichever is chosen.")]
    [DefaultValue(CellValues.Draws)]
    public CellValues CellValues { get; init; }
}

internal sealed record SquareResponse(
    ReserveSummary Summary,
    FitReport Fit,
    IReadOnlyList<Notice> Notices,
    [property: Description("How the file was read; null for a JSON request.")] Reading? Reading,
    [property: Description("The observed cells with the projected ones.")] Triangle? TriangleData = null)
{
    public static SquareResponse Of(Square square) => new(square.Summary, square.Fit, square.Notices, square.Import?.Reading);
}
