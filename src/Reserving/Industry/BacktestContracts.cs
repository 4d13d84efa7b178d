using System.ComponentModel;
using Bondy.Reserving.Compute;
using Bondy.Reserving.Squares;

namespace Bondy.Reserving.Industry;

internal sealed record BacktestRequest : ModelledTriangle
{
    [Description("Cells up to this date are fitted; later ones are the outcomes.")]
    public required DateOnly CutDate { get; init; }

    [Description("Skip slices with a known loss or premium of zero or less."), DefaultValue(false)]
    public bool PositiveOnly { get; init; }

    public Backtest Run(
        Triangle triangle,
        Limits limits,
        IProgress<double>? progress,
        CancellationToken cancellation
    ) =>
        Backtest.Run(
            triangle,
            CutDate,
            Models.ModelType.Named(ModelType),
            ModelConfig,
            PositiveOnly,
            limits.Check,
            plan => limits.Check(plan, keepDraws: false),
            progress,
            cancellation
        );
}

internal sealed record BacktestResponse(
    Calibration? Model,
    [property: Description("Over the triangles where it can be computed.")] Calibration? Mack,
    [property: Description("The model's CRPS over Mack's, on the triangles that both score.")] double? CrpsRatio,
    IReadOnlyList<BacktestRow> Triangles,
    IReadOnlyList<SkippedSlice> Skipped,
    IReadOnlyList<Notice> Notices,
    Reading? Reading
)
{
    public static BacktestResponse Of(Backtest test, Import? import) =>
        new(
            test.Model,
            test.Mack,
            test.CrpsRatio,
            test.Triangles,
            test.Skipped,
            import?.Notices ?? [],
            import?.Reading
        );
}
