namespace Bondy.Reserving.Reviews.Contracts;

/// <summary>How an assumption is typed and printed. The page's fields.js has a reader for each but Choice.</summary>
internal enum FieldKind
{
    Text,
    Whole,
    Percent,
    Rates,
    Choice,
}

/// <summary>Gives an assumption a field on the page, and a line in the report, the workbook and the terminal.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class LabelAttribute(string text, FieldKind kind) : Attribute
{
    public string Text { get; } = text;

    public FieldKind Kind { get; } = kind;

    /// <summary>What the page's field says while it is blank.</summary>
    public string? Example { get; init; }

    /// <summary>It is shown only in a roll-forward.</summary>
    public bool NeedsPrevious { get; init; }
}
