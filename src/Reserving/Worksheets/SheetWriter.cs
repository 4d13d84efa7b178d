using ClosedXML.Excel;

namespace Bondy.Reserving.Worksheets;

/// <summary>Lays out paragraphs and tables down one sheet.</summary>
internal sealed class SheetWriter
{
    private const int FirstColumnWidth = 30;
    private const int ColumnWidth = 16;
    private const int ParagraphColumns = 9;
    private const int LettersInLine = 160;
    private const int LettersInHeadingLine = 12;
    private const double LineHeight = 15;

    // A row is at most 409 points high.
    private const int LinesInRow = 25;

    private static readonly XLColor Navy = XLColor.FromHtml("#14304F");
    private static readonly XLColor Muted = XLColor.FromHtml("#5B6B7E");
    private static readonly XLColor Red = XLColor.FromHtml("#B3261E");
    private static readonly XLColor Blue = XLColor.FromHtml("#1C3FCC");
    private static readonly XLColor Cream = XLColor.FromHtml("#FFF9EC");
    private static readonly XLColor Pale = XLColor.FromHtml("#E3EEFB");

    private readonly IXLWorksheet _sheet;
    private readonly string _money;
    private readonly Dictionary<Look, IXLStyle> _styles = [];
    private int _row = 1;

    public SheetWriter(IXLWorksheet sheet, string money)
    {
        _sheet = sheet;
        _money = money;
        sheet.ShowGridLines = false;
        sheet.ColumnWidth = ColumnWidth;
        sheet.Column(1).Width = FirstColumnWidth;
        sheet.PageSetup.PageOrientation = XLPageOrientation.Landscape;
        sheet.PageSetup.FitToPages(1, 0);
        sheet.PageSetup.Footer.Left.AddText(XLHFPredefinedText.SheetName, XLHFOccurrence.OddPages);
        sheet.PageSetup.Footer.Right.AddText(XLHFPredefinedText.PageNumber, XLHFOccurrence.OddPages);
    }

    public string Name => _sheet.Name;

    public static InputException TooLarge(string limit) =>
        new("too_large", $"{limit} Review less at a time, or ask for JSON or HTML instead.", "format");

    public void Title(string title, string subtitle)
    {
        var cell = _sheet.Cell(_row++, 1);
        cell.Value = SheetCell.Text(title).Value;
        cell.Style.Font.SetBold().Font.SetFontSize(16).Font.SetFontColor(Navy);
        Note(subtitle);
    }

    public void Heading(string heading)
    {
        _row++;
        var cell = _sheet.Cell(_row++, 1);
        cell.Value = SheetCell.Text(heading).Value;
        cell.Style.Font.SetBold().Font.SetFontSize(12).Font.SetFontColor(Navy);
    }

    public void Paragraph(string text) => Wrap(text, XLColor.Black);

    public void Note(string text) => Wrap(text, Muted);

    public void Warning(string text) => Wrap(text, Red);

    /// <summary>One row, with no headings over it.</summary>
    public void Line(params IEnumerable<SheetCell> entries)
    {
        foreach (var (column, entry) in entries.Index())
        {
            Put(_row, column + 1, entry);
        }

        _row++;
    }

    public void LineToFillIn(string label)
    {
        _sheet.Row(_row).Height = 2 * LineHeight;
        _sheet.Range(_row, 2, _row, 5).Style.Border.SetBottomBorder(XLBorderStyleValues.Thin);
        Line(label);
    }

    /// <summary>Writes the headings and keeps rows free, so that formulas may refer to tables further down.</summary>
    public Block Table(string title, string? note, IReadOnlyList<string> headings, int rows)
    {
        Heading(title);
        if (note is not null)
        {
            Note(note);
        }

        var longest = headings.Skip(1).Select(heading => heading.Length).DefaultIfEmpty().Max();
        _sheet.Row(_row).Height = LineHeight * Math.Clamp(1 + (longest / LettersInHeadingLine), 1, 4);
        Line(headings.Select(heading => SheetCell.Text(heading) with { Source = Source.Heading }));
        var block = new Block(this, _row, rows);
        _row += rows;
        return block;
    }

    public void Table(string title, string? note, IReadOnlyList<string> headings, IReadOnlyList<SheetCell[]> rows)
    {
        var block = Table(title, note, headings, rows.Count);
        foreach (var (row, entries) in rows.Index())
        {
            block.PutRow(row, entries);
        }
    }

    /// <summary>Widens the first column for a table's label, which the next cell would cut off.</summary>
    public void MakeRoomFor(string label)
    {
        const int Widest = 60;
        var column = _sheet.Column(1);
        column.Width = Math.Max(column.Width, Math.Min(label.Length + 2, Widest));
    }

    public void Put(int row, int column, SheetCell entry)
    {
        var cell = _sheet.Cell(row, column);
        if (entry.Formula is { } formula)
        {
            cell.FormulaA1 = formula;
        }
        else
        {
            cell.Value = entry.Value;
        }

        // Setting a whole style is much quicker than setting its parts.
        var look = new Look(entry.Format, entry.Source, entry.IsBold, column == 1);
        var quoted = cell.Style.IncludeQuotePrefix;
        if (!quoted && _styles.TryGetValue(look, out var style))
        {
            cell.Style = style;
            return;
        }

        Dress(cell.Style, look);
        if (!quoted)
        {
            _styles[look] = cell.Style;
        }
    }

    private void Dress(IXLStyle style, Look look)
    {
        style.NumberFormat.Format = look.Format switch
        {
            SheetCell.Money => _money,
            SheetCell.Words => SheetCell.General,
            _ => look.Format,
        };
        var isLeft = look.IsFirst || look is { Format: SheetCell.Words, Source: not Source.Heading };
        style.Alignment.Horizontal = isLeft ? XLAlignmentHorizontalValues.Left : XLAlignmentHorizontalValues.Right;
        style.Font.Bold = look.IsBold;
        switch (look.Source)
        {
            case Source.Input:
                style.Font.SetFontColor(Blue).Fill.SetBackgroundColor(Cream);
                break;
            case Source.Simulated:
                style.Font.SetItalic().Fill.SetBackgroundColor(Pale);
                break;
            case Source.Unknown:
                style.Font.SetFontColor(Muted);
                break;
            case Source.Heading:
                style.Font.SetBold().Font.SetFontColor(XLColor.White).Fill.SetBackgroundColor(Navy);
                style.Alignment.SetWrapText();
                break;
        }
    }

    /// <summary>Merged cells do not grow with their text, so the height is set here.</summary>
    private void Wrap(string text, XLColor colour)
    {
        var lines = text.ReplaceLineEndings("\n").Split('\n');
        foreach (var runes in lines.SelectMany(line => line.EnumerateRunes().Chunk(LettersInLine * LinesInRow)))
        {
            var cell = _sheet.Cell(_row, 1);
            cell.Value = SheetCell.Text(string.Concat(runes)).Value;
            cell.Style.Font.SetFontColor(colour).Alignment.SetWrapText();
            cell.Style.Alignment.Vertical = XLAlignmentVerticalValues.Top;
            _sheet.Range(_row, 1, _row, ParagraphColumns).Merge(checkIntersect: false);
            _sheet.Row(_row).Height = LineHeight * (1 + (runes.Length / LettersInLine));
            _row++;
        }
    }

    private readonly record struct Look(string Format, Source Source, bool IsBold, bool IsFirst);
}
