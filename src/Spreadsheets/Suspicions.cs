using System.Text.RegularExpressions;

namespace Bondy.Spreadsheets;

/// <summary>Signs that a file was read as written, but is not what its sender thinks.</summary>
internal static partial class Suspicions
{
    // Reported losses drift down; increments collapse, to below this share of the one before.
    private const double Collapse = 0.9;

    public static IEnumerable<Notice> Of(Triangle triangle, Reading reading, ImportOptions options) =>
        [
            .. OfAmounts(triangle, reading, options),
            .. OfSlices(triangle, reading, options),
            .. OfTitles(reading, options),
            .. ShortDiagonal.Doubts(triangle, reading, options),
        ];

    /// <summary>Each way of reading each date that follows words such as "as at".</summary>
    public static IEnumerable<DateOnly> TitleDates(Reading reading) =>
        Titles(reading)
            .Select(title => AsAt().Match(title).Groups[1].Value)
            .SelectMany(text => Enum.GetValues<DateOrder>().Select(order => TimeLabel.Parse(text, order)))
            .OfType<TimeLabel>()
            .Select(label => label.End);

    private static IEnumerable<Notice> OfAmounts(Triangle triangle, Reading reading, ImportOptions options)
    {
        var field = reading.Fields.FirstOrDefault(name => name == "paid_loss")
            ?? reading.Fields.FirstOrDefault(name =>
                !FieldMeanings.IsOfOrigin(name) && FieldMeanings.Of(name) != FieldMeaning.OpenCount
            );
        var rises = 0;
        var falls = 0;
        var lastLoss = DateOnly.MinValue;
        Cell? before = null;
        foreach (var cell in field is null || reading.Layout == Layout.Bermuda ? [] : triangle.Cells)
        {
            var loss = cell.Values[field ?? ""].Mean;
            lastLoss = loss is not (null or 0) && cell.EvaluationDate > lastLoss ? cell.EvaluationDate : lastLoss;
            if (
                before?.Period == cell.Period
                && before.Values[field ?? ""].Mean is > 0 and var earlier
                && loss is not (null or 0)
            )
            {
                rises += loss >= earlier ? 1 : 0;
                falls += loss < Collapse * earlier ? 1 : 0;
            }

            before = cell;
        }

        var headings = reading
            .Columns.Where(column => column.Field == field)
            .Select(column => column.Header)
            .Concat(Titles(reading));
        if (
            options.Basis is null
            && reading.Basis == Basis.Cumulative
            && ((falls >= 2 && 2 * falls >= rises) || headings.Any(Incremental().IsMatch))
        )
        {
            yield return new Notice(
                "looks_incremental",
                "The amounts were read as running totals, but look like each period's change. If they are, "
                    + "set basis to incremental."
            );
        }

        if (lastLoss > DateOnly.MinValue && lastLoss < reading.LastEvaluation && reading.Basis == Basis.Cumulative)
        {
            yield return new Notice(
                "zeros_after_last_diagonal",
                $"Every loss after {lastLoss.Iso()} is zero, and zero is read as a value. "
                    + $"If they only fill the future, set as_of to {lastLoss.Iso()}."
            );
        }
    }

    private static IEnumerable<Notice> OfSlices(Triangle triangle, Reading reading, ImportOptions options)
    {
        var keys = triangle.Slices.Select(slice => slice.Metadata.ToString()).Distinct().ToList();
        if (
            options.Encoding is null
            && reading.Encoding == "windows-1252"
            && keys.Find(key => !System.Text.Ascii.IsValid(key)) is { } foreign
        )
        {
            yield return new Notice(
                "encoding_assumed",
                $"The file is not Unicode, so it was read as windows-1252. If {Quote(foreign)} looks wrong, "
                    + "set encoding."
            );
        }

        var similar = keys.GroupBy(key => key.ToUpperInvariant().Replace(".", "", StringComparison.Ordinal))
            .FirstOrDefault(alike => alike.Count() > 1)
            ?.ToList();
        if (similar is [var one, var other, ..])
        {
            yield return new Notice(
                "similar_slices",
                $"{Quote(one)} and {Quote(other)} are read as different slices. If they are one, spell them alike."
            );
        }
    }

    private static IEnumerable<Notice> OfTitles(Reading reading, ImportOptions options)
    {
        var stated = TitleDates(reading).ToList();
        if (stated.Count > 0 && !stated.Contains(reading.LastEvaluation))
        {
            yield return new Notice(
                SeriousNotices.TitleDateDiffers,
                $"A title gives the date {stated[0].Iso()}, "
                    + $"but the last diagonal was read as {reading.LastEvaluation.Iso()}. If the title is right, "
                    + "set last_diagonal, or check age_unit and ages_from."
            );
        }

        if (
            options.Field is null
            && reading is { Layout: Layout.Matrix, Fields: ["paid_loss"] or ["paid_loss", Cumulation.PremiumField] }
            && Titles(reading)
                .Append(reading.Sheet ?? "")
                .Select(title => Measures.LossField(title) ?? CountLabels.FieldOf(title))
                .OfType<string>()
                .ToList()
                is [var named, ..] all
            && !all.Contains("paid_loss")
        )
        {
            yield return new Notice(
                "field_assumed",
                $"The amounts are stored as paid_loss, but a title suggests {named}. If so, set field to {named}."
            );
        }
    }

    private static IEnumerable<string> Titles(Reading reading) =>
        reading
            .SkippedRows.Where(row => row.Row < reading.HeaderRow && row.Sheet == reading.Sheet)
            .Select(row => row.Text);

    [GeneratedRegex(@"increment|\bincr", RegexOptions.IgnoreCase)]
    private static partial Regex Incremental();

    [GeneratedRegex(
        @"\b(?:as (?:of|at)|valued(?: at| on)?|valuation date):?[\s|]+([\w ,./-]{4,20}\d)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex AsAt();
}
