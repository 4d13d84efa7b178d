using System.ComponentModel;
using Bondy.Reserving.Options;

namespace Bondy.Reserving.Squares;

internal enum CellValues
{
    Draws,
    Mean,
    None,
}

internal sealed record SquareRequest : ModelledTriangle
{
    public PredictConfig? PredictConfig { get; init; }

    [Description("Fit the slices together, instead of each on its own."), DefaultValue(false)]
    public bool Pool { get; init; }

    [Description("The lag, in months, up to which a body model predicts, and from which model_type carries on.")]
    public double? AttachmentLag { get; init; }

    [Description("With attachment_lag: a development model. Default: ChainLadder.")]
    [ModelTypeName(ModelClass.Development)]
    public string? BodyModelType { get; init; }

    [Description(
        "Its options. It shares the main model's loss_definition and slice, and by default its sampler settings."
    )]
    public ModelConfig? BodyModelConfig { get; init; }

    [Description("The summary's probabilities. Default: 0.05, 0.25, 0.5, 0.75, 0.95 and 0.995.")]
    public IReadOnlyList<double>? Quantiles { get; init; }

    [Description(
        "What each projected cell holds; none leaves the triangle out. The summary is the same whichever is chosen."
    )]
    [DefaultValue(CellValues.Draws)]
    public CellValues CellValues { get; init; }
}

internal sealed record SquareResponse(
    ReserveSummary Summary,
    [property: Description("The first of fits.")] FitReport Fit,
    [property: Description("Each slice's fit, in order; one fit when they are pooled.")] IReadOnlyList<FitReport> Fits,
    [property: Description("The body model's, when there is one: that of the first slice, unless they are pooled.")]
        FitReport? BodyFit,
    IReadOnlyList<Notice> Notices,
    [property: Description("How the file was read; null for a JSON request.")] Reading? Reading,
    [property: Description("The observed cells with the projected ones.")] Triangle? TriangleData = null
)
{
    public static SquareResponse Of(Square square) =>
        new(square.Summary, square.Fit, square.Fits, square.BodyFit, square.Notices, square.Import?.Reading);
}
