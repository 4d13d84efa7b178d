using Bondy.Models.Data;

namespace Bondy.Models.Predicting;

/// <summary>Everything that a simulation needs to know, settled before any number is drawn.</summary>
/// <param name="Starts">One for each path.</param>
internal sealed record Projection(
    IReadOnlyList<Leg> Legs,
    Schedule Schedule,
    PaymentCalendar Calendar,
    IReadOnlyList<PathStart> Starts,
    bool HasProcessRisk,
    int DrawCount
)
{
    /// <summary>The losses that each path starts from.</summary>
    public IReadOnlyList<Origin> Origins { get; init; } = [.. Schedule.Paths.Select(path => path.Origin)];
}

/// <summary>The draws that one thread simulates together.</summary>
internal readonly record struct DrawBlock(int Index, int First, int Count)
{
    // Part of the stored format: changing it changes what a stored fit predicts.
    private const int Size = 1000;

    public static int CountFor(int draws) => (draws + Size - 1) / Size;

    public static DrawBlock At(int index, int draws) =>
        new(index, index * Size, Math.Min(Size, draws - (index * Size)));

    public Span<double> Of(double[] draws) => draws.AsSpan(First, Count);
}
