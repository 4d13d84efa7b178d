using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Reserving.Reviews.Data;

/// <summary>A slice of the book under review, with its losses or the reason why it has none.</summary>
internal sealed record SegmentSource(string Name, Metadata Metadata, Segment? Segment, InputException? Fault)
{
    public const string Lone = "book";

    public string? Currency =>
        Metadata
            .Keys()
            .Where(key => key.Name.Equals("currency", StringComparison.OrdinalIgnoreCase))
            .Select(key => key.Value.ToString())
            .FirstOrDefault();

    /// <param name="assumed">A segment's assumptions, by its name.</param>
    public static List<SegmentSource> Of(Triangle book, Func<string, SegmentAssumptions?> assumed)
    {
        // Slices with the same metadata are one slice sent in pieces.
        var whole = new Triangle([
            .. book
                .Slices.Where(slice => slice.Cells.Count > 0)
                .GroupBy(slice => slice.Metadata.Normalised())
                .Select(pieces => pieces.First() with { Cells = [.. pieces.SelectMany(piece => piece.Cells)] }),
        ]);
        if (whole.Slices.Count == 0)
        {
            throw new InputException("no_triangle", "The triangle has no cells. Send one that holds losses.");
        }

        var names = new HashSet<string>();
        var sources = new List<SegmentSource>();
        foreach (var (slice, label) in whole.Slices.Zip(whole.SliceLabels()))
        {
            // Metadata that differs only in kind, as 1 and "1" do, gives the same label.
            var name = label.Length > 0 ? label : Lone;
            name = names.Add(name) ? name : $"{name} ({sources.Count + 1})";
            sources.Add(Read(name, slice, assumed(name)?.ModelConfig?.IncurredIncludesIbnr));
        }

        return sources;
    }

    public static SegmentSource Read(string name, Slice slice, bool? includesIbnr)
    {
        try
        {
            return new(name, slice.Metadata, new Segment(name, slice, includesIbnr), null);
        }
        catch (InputException fault)
        {
            return new(name, slice.Metadata, null, fault);
        }
    }
}
