using Bondy.Reserving.Options;
using Bondy.Reserving.Reports.Workbooks;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Methods;
using ClosedXML.Excel;
using static Bondy.Tests.Reviewing.WorkbookSamples;

namespace Bondy.Tests.Reviewing;

public sealed class WorkbookTests
{
    private const string Factors = "Averages and selected factors";

    [Theory]
    [InlineData(Plain)]
    [InlineData(Judged)]
    [InlineData(Quarterly)]
    [InlineData(Rolled)]
    [InlineData(Counted)]
    [InlineData(CountedMidYear)]
    public async Task Recalculated_by_LibreOffice_it_gives_the_reviews_figures(string name)
    {
        using var workbook = await RecalculatedAsync(name);

        AssertFigures(await ReviewAsync(name), workbook);
    }

    [Theory]
    [InlineData(Plain)]
    [InlineData(Judged)]
    [InlineData(Quarterly)]
    [InlineData(Rolled)]
    [InlineData(Counted)]
    [InlineData(CountedMidYear)]
    public async Task Its_cached_values_are_the_reviews_figures(string name)
    {
        using var workbook = await WrittenAsync(name);

        AssertFigures(await ReviewAsync(name), workbook);
    }

    [Fact]
    public async Task The_summary_reconciles_the_books_reserves()
    {
        const string Table = "Movement in unpaid since 2021-03-31";
        var review = await ReviewAsync(Rolled);
        using var workbook = await WrittenAsync(Rolled);

        var summary = workbook.Worksheet("Summary");
        AssertClose(review.RollForward?.Reserves?.PriorPeriods, summary.Find(Table, "Total", "Prior periods"));
        AssertLive(review.Total.Unpaid?.Mean, summary.Find(Table, "Total", "Closing"));
    }

    [Fact]
    public async Task It_has_the_diagnostic_triangles_with_a_shift_in_bold()
    {
        const string Table = "Closure rate: closed over reported claims";
        using var workbook = await WrittenAsync(Counted);

        var sheet = workbook.Worksheet(3);
        AssertClose(262.0 / 1269, sheet.Find(Table, "2016", "12"));
        Assert.False(sheet.Find(Table, "2016", "12").Style.Font.Bold);
        Assert.True(sheet.Find(Table, "2025", "12").Style.Font.Bold);
    }

    [Fact]
    public async Task A_changed_factor_changes_the_ultimate()
    {
        var segment = (await ReviewAsync(Judged)).Segments[0];
        var youngest = segment.Methods["paid_chain_ladder"].Origins[^1].Ultimate;
        var rise = youngest * ((AlteredFactor / segment.LinkRatios?.Paid?.Links[0].Selected) - 1);

        using var workbook = await RecalculatedAsync(Altered);

        Assert.True(rise > 1000);
        AssertClose(youngest + rise, workbook.Worksheet("1 book paid").Find("Paid chain ladder", "2025", "Ultimate"));

        // The youngest origin gives this method half its weight.
        AssertClose(
            segment.Total?.Ultimate?.Mean + (rise / 2),
            workbook.Worksheet("Summary").Find("Segments", "book", "Ultimate in this workbook")
        );
    }

    [Theory]
    [InlineData(Judged, "Amounts in =1+1.", "Comment: =2+2", "Comment: =SUM(A1:A9)")]
    [InlineData(Quarterly, "=1+1'!")]
    public async Task Comments_and_labels_stay_text(string name, params string[] texts)
    {
        using var workbook = await WrittenAsync(name);

        var formulas = Cells(workbook).Where(cell => cell.HasFormula).Select(cell => cell.FormulaA1);
        Assert.DoesNotContain(formulas, formula => formula.Contains("=1+1", StringComparison.Ordinal));
        Assert.All(texts, text => Assert.Contains(text, Text(workbook), StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_label_that_looks_like_a_formula_is_a_text_cell()
    {
        var review = await ReviewAsync(Plain);
        using var file = new MemoryStream();

        ReviewWorkbook.Write(file, review with { Segments = [review.Segments[0] with { Name = "=1+1" }] });

        using var workbook = new XLWorkbook(file);
        var label = workbook.Worksheet("Summary").Find("Segments", "=1+1", "Segment");
        Assert.Equal((false, XLDataType.Text), (label.HasFormula, label.DataType));
    }

    [Fact]
    public async Task It_holds_the_data_and_all_that_repeats_the_review()
    {
        var review = await ReviewAsync(Judged);
        var segment = review.Segments[0];

        using var workbook = await WrittenAsync(Judged);

        foreach (var row in File.ReadLines(Files.Sample("paid-and-reported.csv")).Skip(1))
        {
            var numbers = Array.ConvertAll(row.Split(','), int.Parse);
            var (origin, age) = ($"{numbers[0]}", $"{12 * (1 + numbers[1] - numbers[0])}");
            AssertClose(numbers[2], workbook.Worksheet("1 book paid").Find("Cumulative paid losses", origin, age));
            var reported = workbook.Worksheet("1 book reported").Find("Cumulative reported losses", origin, age);
            AssertClose(numbers[3], reported);
            AssertClose(numbers[4], workbook.Worksheet("1 book").Find("As reviewed", origin, "Earned premium"));
        }

        Assert.NotEmpty(segment.Notices);
        Assert.NotNull(segment.PriorsVersion);
        string[] facts =
        [
            "2025-12-31",
            "9007199254740993",
            segment.PriorsVersion,
            "Settling faster",
            "A recovery is due",
        ];
        var text = Text(workbook);
        Assert.All(facts.Concat(review.Notices.Concat(segment.Notices).Select(notice => notice.Message)), fact =>
            Assert.Contains(fact, text, StringComparison.Ordinal)
        );
        var json = workbook.Worksheet("Assumptions as JSON").CellsUsed().Skip(2).Select(cell => cell.Shown());
        Assert.Equal(Json.Write(review.Assumptions), Json.Write(Json.Read<Assumptions>(string.Concat(json))));
    }

    private static IEnumerable<IXLCell> Cells(XLWorkbook workbook) =>
        workbook.Worksheets.SelectMany(sheet => sheet.CellsUsed());

    private static string Text(XLWorkbook workbook) =>
        string.Join('\n', Cells(workbook).Where(cell => !cell.HasFormula).Select(cell => cell.Shown()));

    private static void AssertFigures(Review review, XLWorkbook workbook)
    {
        Assert.DoesNotContain(Cells(workbook), cell => cell.CachedValue.IsError);

        // After the notices and the summary, each segment has its own sheet, then paid, then reported.
        var next = 3;
        foreach (var segment in review.Segments)
        {
            var sheet = workbook.Worksheet(next++);
            var hasCounts = segment.Origins[0].ClosedCount is not null;
            LinkRatioTable?[] tables = hasCounts
                ?
                [
                    segment.LinkRatios?.Paid,
                    segment.Methods["paid_berquist_sherman"].Restated,
                    segment.LinkRatios?.Reported,
                    segment.Methods["reported_berquist_sherman"].Restated,
                ]
                : [segment.LinkRatios?.Paid, segment.LinkRatios?.Reported];
            foreach (var table in tables)
            {
                AssertFactors(table, workbook.Worksheet(next++));
            }

            foreach (var method in ReviewMethods.All.Where(method => method.Formulas is not null))
            {
                var result = segment.Methods[method.Name];
                if (!hasCounts && method is BerquistShermanMethod or FrequencySeverityMethod)
                {
                    continue;
                }

                foreach (var figures in result.Origins.Append(result.Total))
                {
                    var cell = sheet.Find("Ultimate by method", figures?.Origin ?? "Total", method.Title);
                    AssertLive(figures?.Ultimate, cell);
                }
            }

            AssertLive(segment.Total?.Unpaid?.Mean, sheet.Find("Selection", "Total", "Unpaid"));
            AssertLive(segment.Total?.Ibnr?.Mean, sheet.Find("Selection", "Total", "IBNR"));
            var bridged = sheet.Find("Bridge from the chain ladder", "Selected unpaid", "Amount");
            AssertLive(segment.Total?.Unpaid?.Mean, bridged);
        }
    }

    private static void AssertFactors(LinkRatioTable? table, IXLWorksheet sheet)
    {
        Assert.NotNull(table);
        foreach (var link in table.Links)
        {
            AssertClose(link.Selected, sheet.Find(Factors, "Selected factor", link.Label));
            AssertLive(link.Ratios[^1].Ratio, sheet.Find("Link ratios", link.Ratios[^1].Origin, link.Label));
            string[] averages =
            [
                "Volume-weighted",
                "Simple",
                "Volume-weighted, latest 3",
                "Volume-weighted, latest 5",
                "Simple, without high and low",
            ];
            foreach (var (row, average) in averages.Zip(link.Averages.Values))
            {
                AssertLive(average, sheet.Find(Factors, row, link.Label));
            }
        }
    }

    private static void AssertLive(double? expected, IXLCell cell)
    {
        Assert.True(cell.HasFormula, $"{cell.Worksheet.Name}!{cell.Address} is not a formula.");
        AssertClose(expected, cell);
    }

    private static void AssertClose(double? expected, IXLCell cell) =>
        Assert.True(
            expected is { } known && cell.Saved() is { } saved && Math.Abs(saved - known) <= 1e-9 * Math.Abs(known),
            $"{cell.Worksheet.Name}!{cell.Address} holds {cell.Shown()}, not {expected}."
        );
}
