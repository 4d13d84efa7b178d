using System.Text;
using Bondy.Reserving.Compute;
using Bondy.Reserving.Options;
using Bondy.Reserving.Reports.Workbooks;
using Bondy.Reserving.Reviews;
using Bondy.Reserving.Reviews.Contracts;
using ClosedXML.Excel;

namespace Bondy.Tests.Reviewing;

/// <summary>Reviews and their workbooks, made once, with one run of LibreOffice for them all.</summary>
internal static class WorkbookSamples
{
    public const string Plain = "plain";
    public const string Judged = "judged";
    public const string Quarterly = "quarterly";
    public const string Rolled = "rolled";
    public const string Counted = "counted";
    public const string CountedMidYear = "counted-mid-year";
    public const string Altered = "altered";
    public const double AlteredFactor = 4.5;

    private const string Judgements = """
        {
          "seed": 9007199254740993, "discount_rate": 0.03, "units": "=1+1", "comment": "=2+2",
          "segments": { "book": {
            "paid": {
              "exclude": [{ "origin": "2023", "age": 12, "comment": "=SUM(A1:A9)" }, { "origin": "2017", "age": 48 }],
              "average": { "latest": 5, "without_high_and_low": true },
              "factors": [
                { "age": 24, "factor": 1.5, "comment": "Settling faster" },
                { "age": 36, "average": { "weighting": "simple", "latest": 3 } }
              ],
              "tail": { "factor": 1.02, "comment": "From the older book" }
            },
            "reported": { "average": { "weighting": "simple", "without_high_and_low": true } },
            "expected": { "loss_ratio": 0.7, "trend": 0.02 },
            "method": "paid_chain_ladder",
            "origins": {
              "2016": { "ultimate": 33000, "comment": "A recovery is due" },
              "2024": { "weights": { "bondy_both": 0.25, "reported_bornhuetter_ferguson": 0.75 } },
              "2025": { "weights": { "paid_chain_ladder": 0.5, "reported_benktander": 0.5 }, "on_level_factor": 1.1 }
            }
          } }
        }
        """;

    private const string OnCounts = """
        {
          "seed": 1,
          "segments": { "book": {
            "paid": {
              "exclude": [{ "origin": "2023", "age": 12 }], "average": { "latest": 5 }, "tail": { "factor": 1.01 }
            },
            "severity_trend": 0.03,
            "method": "reported_berquist_sherman",
            "origins": { "2025": { "weights": { "paid_berquist_sherman": 0.5, "frequency_severity": 0.5 } } }
          } }
        }
        """;

    private static readonly Lazy<Task<Dictionary<string, Review>>> Reviews = new(ReviewAllAsync);
    private static readonly Lazy<Task<Dictionary<string, byte[]>>> Written = new(WriteAllAsync);
    private static readonly Lazy<Task<Dictionary<string, byte[]>>> Recalculated = new(async () =>
        await LibreOffice.RecalculateAsync(await Written.Value)
    );

    public static async Task<Review> ReviewAsync(string name) => (await Reviews.Value)[name];

    public static async Task<XLWorkbook> WrittenAsync(string name) => Open((await Written.Value)[name]);

    public static async Task<XLWorkbook> RecalculatedAsync(string name) => Open((await Recalculated.Value)[name]);

    /// <summary>Finds a cell as a reader does: by its table's title, its row's label and its column's heading.</summary>
    public static IXLCell Find(this IXLWorksheet sheet, string table, string row, string column)
    {
        var rows = sheet.RowsUsed().SkipWhile(one => Shown(one.Cell(1)) != table || !one.Cell(2).IsEmpty()).ToList();
        var headings = rows.First(one => !one.Cell(2).IsEmpty());
        var across = headings.CellsUsed().First(cell => Shown(cell) == column).Address.ColumnNumber;
        return rows.First(one => Shown(one.Cell(1)) == row).Cell(across);
    }

    /// <summary>What the file holds, with nothing calculated on reading it.</summary>
    public static double? Saved(this IXLCell cell) => cell.CachedValue.IsNumber ? cell.CachedValue.GetNumber() : null;

    public static string Shown(this IXLCell cell) => cell.CachedValue.ToString(null);

    private static XLWorkbook Open(byte[] file) => new(new MemoryStream(file));

    private static async Task<Dictionary<string, Review>> ReviewAllAsync()
    {
        using var runner = new WorkRunner(new Limits());
        using var reviewer = new Reviewer(runner);
        var annual = await File.ReadAllTextAsync(Files.Sample("paid-and-reported.csv"));
        var lines = await File.ReadAllTextAsync(Files.Sample("two-lines.csv"));
        var book = new MonthlyBook(1, isPolicy: true);
        var march = await Closes.OpenAsync(
            book.At(75),
            """{"method": "paid_benktander", "paid": {"tail": {"factor": 1.05}}}"""
        );
        var claims = new CountedBook(isPolicy: true) { Speed = 1.4, Strength = 1.2 };
        var counted = await Closes.OpenAsync(claims.At(111), """{"method": "paid_berquist_sherman"}""");
        return new()
        {
            [Counted] = await RunAsync(await File.ReadAllTextAsync(Files.Sample("changing-book.csv")), OnCounts),
            [CountedMidYear] = (await counted.RollAsync(claims.At(114), """{"hold": "pattern"}""")).Review,
            [Rolled] = (await march.RollAsync(book.At(78), """{"hold": "pattern"}""")).Review,
            [Plain] = await RunAsync(annual, """{ "seed": 1 }"""),
            [Judged] = await RunAsync(annual, Judgements),
            [Quarterly] = await RunAsync(
                lines.Replace("Property", "=1+1'!", StringComparison.Ordinal),
                """{ "seed": 1 }"""
            ),
        };

        Task<Review> RunAsync(string file, string assumptions)
        {
            var import = TriangleFile.Read(Encoding.UTF8.GetBytes(file));
            var job = new ReviewJob(import.Triangle, Json.Read<Assumptions>(assumptions)) { Import = import };
            return reviewer.RunAsync(job, CancellationToken.None);
        }
    }

    private static async Task<Dictionary<string, byte[]>> WriteAllAsync()
    {
        var files = new Dictionary<string, byte[]>();
        foreach (var (name, review) in await Reviews.Value)
        {
            using var file = new MemoryStream();
            ReviewWorkbook.Write(file, review);
            files[name] = file.ToArray();
        }

        using var workbook = Open(files[Judged]);
        var factor = workbook
            .Worksheet("1 book paid")
            .Find("Averages and selected factors", "Selected factor", "12-24");
        factor.Value = AlteredFactor;
        using var altered = new MemoryStream();
        workbook.SaveAs(altered);
        files[Altered] = altered.ToArray();
        return files;
    }
}
