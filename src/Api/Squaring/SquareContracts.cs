using System.ComponentModel;

namespace Bondy.Api;

internal enum CellValues
{
    Draws,
    Mean,
    None,
}

internal sealed record SquareRequest
{
    [Description("The triangle, unless triangle_name is given.")]
    public Triangle? TriangleData { get; init; }

    [Description("A stored triangle, instead of triangle_data.")]
    public string? TriangleName { get; init; }

    [DefaultValue("GeneralizedBondy")]
    public string ModelType { get; init; } = Models.ModelType.GeneralizedBondy.Name;

    public ModelConfig? ModelConfig { get; init; }

    public PredictConfig? PredictConfig { get; init; }

    [Description("The summary's probabilities. Default: 0.05, 0.25, 0.5, 0.75, 0.95 and 0.995.")]
    public IReadOnlyList<double>? Quantiles { get; init; }

    [Description("What each projected cell holds; none leaves the triangle out. The summary is the same whichever is chosen.")]
    [DefaultValue(CellValues.Draws)]
    public CellValues CellValues { get; init; }

    /// <summary>A file's unnamed values are the losses to be fitted, so naming either names the other.</summary>
    public (SquareRequest Request, ImportOptions Options) Matching(ImportOptions options)
    {
        var config = ModelConfig ?? new ModelConfig();
        var losses = config.LossDefinition ?? Enum.GetValues<LossDefinition>().Cast<LossDefinition?>().FirstOrDefault(definition => definition?.Field() == options.Field);
        return (this with { ModelConfig = config with { LossDefinition = losses } }, options with { Field = options.Field ?? losses?.Field() });
    }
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
