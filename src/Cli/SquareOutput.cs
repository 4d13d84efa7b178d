using System.Text;
using System.Text.Json;
using Bondy.Reserving.Reports;
using Bondy.Reserving.Squares;
using Bondy.Views;

namespace Bondy.Cli;

/// <summary>The file that a run writes. Several triangles go in one file, as its slices.</summary>
internal sealed class SquareOutput(string path, ExportOptions options)
{
    public ExportOptions Options { get; } = options;

    /// <summary>Checked before any fitting; null when there is no path.</summary>
    public static SquareOutput? For(string? path, string[] inputs, ExportOptions options)
    {
        if (path is null)
        {
            if (options != new ExportOptions())
            {
                throw new UsageException("--table, --quantile and --matrix-field need --output.");
            }

            return null;
        }

        var format = Enum.GetValues<FileFormat>()
            .Cast<FileFormat?>()
            .FirstOrDefault(known => path.EndsWith($".{known}", StringComparison.OrdinalIgnoreCase))
            ?? throw new UsageException("--output must end in .json, .trib, .csv, .parquet, .xlsx or .html.");
        if (inputs.Any(input => OutputFile.IsSame(path, input)))
        {
            throw new UsageException("--output would overwrite an input. Name another file.");
        }

        OutputFile.RequireFolder(path);
        return new SquareOutput(path, (options with { Format = format }).Checked());
    }

    /// <summary>For a person: each triangle, then each file's slices together, with a total for each currency.</summary>
    public static Table ReadableTotals(List<Outcome> outcomes)
    {
        var files = outcomes.GroupBy(outcome => outcome.File).ToList();
        var books = files.Select(file => Together([.. file], isNamed: files.Count > 1)).OfType<Outcome>();
        List<Square> squares = [.. outcomes.Select(outcome => outcome.Square).OfType<Square>()];
        var table = Totals([.. outcomes, .. books]);
        if (table.Rows.Count > Totals(outcomes).Rows.Count)
        {
            table = table with { Note = "A total takes its slices to be independent.", EndsWithTotal = true };
        }

        return new ReserveTerms(squares).Explain(table);
    }

    /// <summary>A row for each triangle, or for each of its currencies.</summary>
    private static Table Totals(List<Outcome> outcomes)
    {
        var summaries = outcomes.Select(outcome => outcome.Square?.Summary).OfType<ReserveSummary>().ToList();
        var widest = summaries.Find(summary => summary.Total.Unexpired is not null) ?? summaries[0];
        var amounts = ReportTables.Reserves(widest).Headings.Skip(1).ToList();
        IReadOnlyList<TableCell> headings = ["Triangle", .. amounts, "Tail factor", "Status"];
        return new Table("Reserves", headings, [.. outcomes.SelectMany(Rows)]);

        IEnumerable<IReadOnlyList<TableCell>> Rows(Outcome outcome)
        {
            if (outcome.Square is not { } square)
            {
                return
                [
                    [outcome.Label, .. new TableCell[amounts.Count + 1], "failed"],
                ];
            }

            var currencies = Currencies.Split(square);
            return currencies.Count == 0
                ? [Row(square, outcome.Label, square.Summary.Total)]
                : currencies.Select(one => Row(square, $"{outcome.Label} in {one.Currency}", one.Total));
        }

        IReadOnlyList<TableCell> Row(Square square, string label, ReserveTotal total) =>
            [
                .. ReportTables.TotalRow(widest, label, total),
                TableCell.Of(square.Parts.Count == 0 ? square.Fit.TailFactor?.Factor?.Mean : null, NumberStyle.Factor),
                Status(square),
            ];
    }

    /// <summary>Among several triangles, each kind comes once and names the first to have it.</summary>
    public static IReadOnlyList<Notice> Warnings(List<Outcome> outcomes)
    {
        if (outcomes is [{ Square: { } only }])
        {
            return only.Warnings;
        }

        var all = outcomes.SelectMany(
            outcome => outcome.Square?.Warnings ?? [],
            (outcome, notice) => notice with { Message = $"{outcome.Label}: {notice.Message}" }
        );
        return
        [
            .. all.GroupBy(notice => notice.Code)
                .Select(same => new Notice(same.Key, $"{same.First().Message} (triangles: {same.Count():N0})")),
        ];
    }

    public void Write(List<Outcome> outcomes) => OutputFile.Write(path, file => Write(file, outcomes));

    /// <summary>Null unless several slices of the file were squared, on the same losses.</summary>
    private static Outcome? Together(List<Outcome> file, bool isNamed)
    {
        var parts = file.Select(one =>
                one is { Part: { } part, Square: { } square } ? new SquaredPart(part, square) : null
            )
            .OfType<SquaredPart>()
            .ToList();
        if (parts.Count < 2 || parts.DistinctBy(part => part.Square.Summary.LossField).Count() > 1)
        {
            return null;
        }

        var label =
            (isNamed ? $"Total of {file[0].File}" : "Total") + (parts.Count < file.Count ? " (not the failed)" : "");
        return new Outcome(file[0].File, label, null, null) { Square = Currencies.Together(parts) };
    }

    /// <summary>A row is in one currency, so a mix of them casts no doubt on it.</summary>
    private static string Status(Square square)
    {
        var doubts = square.Warnings.Select(notice => notice.Code).Where(code => code != "mixed_currencies").Distinct();
        return string.Join(", ", doubts.DefaultIfEmpty("ok")).Replace('_', ' ');
    }

    private static Slice WithFile(Slice slice, string file)
    {
        var details = (slice.Metadata.Details ?? default).With("file", Value.Of(file));
        return slice with { Metadata = slice.Metadata with { Details = details } };
    }

    private static SquareReport Report(List<Outcome> outcomes, List<Squared> done) =>
        outcomes.Count == 1
            ? new(Path.GetFileName(done[0].Label), done[0].Square)
            : new("Reserves", done.ConvertAll(one => new LabelledSquare(one.Label, one.Square)))
            {
                Warnings = Warnings(outcomes),
                Totals = ReadableTotals(outcomes),
            };

    private void Write(Stream file, List<Outcome> outcomes)
    {
        var done = outcomes
            .Select(outcome => outcome.Square is { } square ? new Squared(outcome.File, outcome.Label, square) : null)
            .OfType<Squared>()
            .ToList();
        var named = outcomes.DistinctBy(outcome => outcome.File).Count() > 1;
        Triangle Gather(Func<Prediction, Triangle> part) =>
            new([
                .. done.SelectMany(
                    one => part(one.Square.Prediction).Slices,
                    (one, slice) => named ? WithFile(slice, one.File) : slice
                ),
            ]);
        var squared = Gather(prediction => prediction.Squared());
        var first = done[0].Square;
        switch (Options)
        {
            case { Format: FileFormat.Json }:
                using (var writer = new Utf8JsonWriter(file))
                {
                    BermudaJson.Write(writer, squared);
                }

                break;
            case { Format: FileFormat.Html }:
                // Rendering waits on nothing, so the task is already complete.
                file.Write(Encoding.UTF8.GetBytes(Report(outcomes, done).HtmlAsync().GetAwaiter().GetResult()));
                break;
            case { Format: FileFormat.Xlsx } when outcomes.Count > 1:
                var notices = outcomes.SelectMany(outcome =>
                    (outcome.Square?.Notices ?? [new Notice("failed", outcome.Fault?.Message ?? "")]).Select(notice =>
                        notice with
                        {
                            Message = $"{outcome.Label}: {notice.Message}",
                        }
                    )
                );
                var field = Options.MatrixField ?? first.Summary.LossField;
                var future = Gather(prediction => prediction.Future);
                var matrix = ReportTables.Matrix(squared, field, future, Options.Quantile);
                Workbook.Write(file, ReportTables.WithNotices([matrix, ReadableTotals(outcomes)], [.. notices]));
                break;
            case { Table: CsvTable.Reserves } when outcomes.Count > 1:
                CsvFile.Write(file, Totals(outcomes));
                break;
            default:
                new Export(squared, first, Options).Write(file);
                break;
        }
    }

    private sealed record Squared(string File, string Label, Square Square);
}
