using ClosedXML.Excel;

namespace Bondy.Reserving.Worksheets;

/// <summary>Where a cell's content comes from, which its look tells the reader.</summary>
internal enum Source
{
    Plain,
    Input,
    Simulated,
    Unknown,
    Heading,
}

/// <summary>One cell. A formula is built from addresses and numbers alone, so a user's text is never in one.</summary>
internal readonly record struct SheetCell(XLCellValue Value, string Format, Source Source = Source.Plain)
{
    /// <summary>Stands for the workbook's own format for amounts.</summary>
    public const string Money = "money";
    public const string Factor = "0.0000";
    public const string Percent = "0.0%";
    public const string Count = "#,##0.0";
    public const string Average = "#,##0.00####";
    public const string General = "General";
    public const string Words = "@";

    private const int LongestText = 32_767;

    public static SheetCell Unknown { get; } = new("n/a", General, Source.Unknown);

    public string? Formula { get; private init; }

    public bool IsBold { get; init; }

    public static implicit operator SheetCell(string? text) => Text(text ?? "");

    public static SheetCell Text(string text)
    {
        if (text.Length >= LongestText)
        {
            throw SheetWriter.TooLarge($"A workbook's cell holds fewer than {LongestText:N0} characters.");
        }

        // ClosedXML takes one leading apostrophe as Excel's mark for text.
        return new(text.StartsWith('\'') ? $"'{text}" : text, Words);
    }

    public static SheetCell Number(double? number, string format = Money, Source source = Source.Plain) =>
        number is { } known && double.IsFinite(known) ? new(known, format, source) : Unknown;

    public static SheetCell Input(double? number, string format = Money) => Number(number, format, Source.Input);

    public static SheetCell Simulated(double? number, string format = Money) =>
        Number(number, format, Source.Simulated);

    public static SheetCell Live(FormattableString formula, string format = Money) =>
        new(Blank.Value, format) { Formula = FormattableString.Invariant(formula) };
}
