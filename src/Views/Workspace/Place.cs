using Bondy.Reserving.Options;
using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Views;

/// <summary>
/// A place in the assumptions' JSON, as the page's assumptions.js follows it. A step is a member's name, or the
/// members that pick an item from a list.
/// </summary>
internal sealed class Place(params object[] steps)
{
    public static Place Book { get; } = new();

    public static Place Of(SegmentReview segment) => new("segments", segment.Name);

    /// <summary>For a control's attribute: the edits that it makes, in order.</summary>
    public static string Edits(params Edit[] edits) => Json.Write(edits);

    public Place At(params object[] further) => new([.. steps, .. further]);

    public Edit Set(object? value) => new(steps, value);

    public Edit Remove() => Set(null);

    public override string ToString() => Json.Write(steps);
}

/// <param name="Value">Null removes what is there.</param>
internal sealed record Edit(object[] Path, object? Value);
