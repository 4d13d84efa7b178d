using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Bondy.Api;
using Bondy.Reserving.Options;

namespace Bondy.Tests.Importing;

/// <summary>
/// Damages the fixtures at random, and expects only readings and refusals. BONDY_FUZZ_SECONDS lengthens each search.
/// </summary>
public partial class FuzzTests
{
    private const int FewestTrials = 200;

    private static readonly TimeSpan Search = TimeSpan.FromSeconds(
        double.Parse(Environment.GetEnvironmentVariable("BONDY_FUZZ_SECONDS") ?? "1", CultureInfo.InvariantCulture)
    );

    private static readonly string[] Words = (
        "|0|1|-1|12|13|0.5|1200|1e308|-1e308|1e-320|9223372036854775807|2147483648|1800|2300|9999|0001-01-01"
        + "|9999-12-31|1800-01-01|2300-12-31|2020-02-29|2021-06-15|31/12/2021|01/02/21|2021Q4|2021H1|Jul-21"
        + "|44196|0-12|12-0|N|N+1|N+999|120+|-|#N/A|(5)|1,5|\"1,200\"|٣|²|Total|Prior|Paid|Incurred|Outstanding"
        + "|Claim|Loss date|Payment date|Age|Quarter|Line|Measure|field|value|scenario|prev_evaluation_date"
        + "|FY21|2020/21|Premium|period_end"
        + "|per_occurrence_limit|null|true|[]|[1,2]|{}|\"\"|\"\\ud800\"|\\ud800|slices|cells|triangle_data"
    ).Split('|');

    private static readonly string[] Options = (
        "basis=incremental basis=cumulative field=reported_loss header_row=2 date_order=month_first age_unit=years "
        + "age_unit=months ages_from=period_end origin_months=1 origin_months=12 origin_months=120 step_months=12 "
        + "origin_label=period_end valuation_label=period_start fiscal_year_start=7 as_of=2021-12-31 dash=zero "
        + "last_diagonal=2023-06-30 last_diagonal=0001-01-01 last_diagonal=9999-12-31 duplicates=sum premium=1,2,3,4 "
        + "decimal_mark=comma separator=space columns=A:origin columns=B:age columns=A:key,C:valuation columns=B:draw "
        + "columns=A:ignore columns=C:origin_end columns=B:origin_part columns=C:previous_valuation"
    ).Split(' ');

    private static readonly string[] Paths =
    [
        .. Directory
            .GetFiles(Files.Fixture("inputs"), "*", SearchOption.AllDirectories)
            .Where(path => Path.GetFileName(path) != "cases.json")
            .Order(StringComparer.Ordinal),
    ];

    private static readonly Triangle Drawn = new([
        .. ((string[])["Auto", "Été"]).Select(line => new Slice(
            new Metadata(Fields.Of(("currency", Value.Of("EUR"))), Fields.Of(("line", Value.Of(line)))),
            [
                Make.Cell(Period.Year(2020), new DateOnly(2020, 12, 31), 10, 50),
                Make.Cell(Period.Year(2020), new DateOnly(2021, 12, 31), 20.5, 50),
                new(Period.Year(2021), new DateOnly(2022, 12, 31), Fields.Of(("paid_loss", Value.Of([1.5, 2])))),
            ]
        )),
    ]);

    [Fact]
    public void Layouts_and_labels() =>
        Try(
            [
                .. Paths.Where(path => path.EndsWith(".csv", StringComparison.Ordinal)).Select(File.ReadAllBytes),
                Read.Written(stream => CsvFile.WriteLong(stream, Drawn)),
            ],
            (file, random) => random.Next(8) == 0 ? Damage(file, random) : Reword(file, random)
        );

    [Fact]
    public void Bermuda_json() =>
        Try(
            [
                Encoding.UTF8.GetBytes(Json.Write(Drawn)),
                Encoding.UTF8.GetBytes(Json.Write(new { id = "0", triangle_data = Drawn })),
            ],
            (file, random) => random.Next(4) == 0 ? Damage(file, random) : Reword(file, random)
        );

    [Fact]
    public void Trib_files() => Try([Read.Written(stream => Trib.Write(stream, Drawn))], Damage);

    [Fact]
    public void Parquet_files() =>
        Try(
            [
                File.ReadAllBytes(Files.Fixture("from-arrow.parquet")),
                Read.Written(stream => ParquetFile.WriteLong(stream, Drawn)),
            ],
            Damage
        );

    [Fact]
    public void Workbooks() =>
        Try(
            [
                .. Paths
                    .Where(path => path.EndsWith(".xlsx", StringComparison.Ordinal))
                    .Concat([Files.Fixture("errors.xls"), Files.Fixture("by-valuation.xls")])
                    .Select(File.ReadAllBytes),
            ],
            Damage
        );

    private static void Try(byte[][] files, Func<byte[], Random, byte[]> change)
    {
        var faults = new Dictionary<string, string>();
        var readings = 0;
        var clock = Stopwatch.StartNew();
        var seed = 0;
        for (; seed < FewestTrials || clock.Elapsed < Search; seed++)
        {
            var random = new Random(seed);
            var file = change(files[seed % files.Length], random);
            var options = string.Join('&', random.GetItems(Options, Math.Max(0, random.Next(-1, 3))));
            var fault = Record.Exception(() => Store(Read.Bytes(file, options)));
            readings += fault is null ? 1 : 0;
            if (fault is not (null or InputException))
            {
                var place = fault
                    .StackTrace?.Split('\n')
                    .FirstOrDefault(line => line.Contains("Bondy.", StringComparison.Ordinal));
                faults.TryAdd($"{place}", $"Seed {seed}, '{options}': {fault.Message}{place}\n{Shown(file)}");
            }
        }

        TestContext.Current.TestOutputHelper?.WriteLine($"{seed} trials gave {readings} readings.");
        Assert.True(faults.Count == 0, string.Join("\n\n", faults.Values));
        Assert.InRange(readings, 1, seed - 1);
    }

    /// <summary>What was read must also be fit to store and to answer with.</summary>
    private static void Store(Import import)
    {
        TriangleCodec.Write(new BinaryWriter(Stream.Null), import.Triangle);
        Json.Write(
            new
            {
                import.Reading,
                import.Notices,
                import.Triangle,
            }
        );
    }

    private static string Shown(byte[] file) =>
        file.Contains((byte)0) ? Convert.ToBase64String(file) : Encoding.UTF8.GetString(file).Replace('\n', '¶');

    private static byte[] Damage(byte[] file, Random random)
    {
        var damaged = file[..(random.Next(8) == 0 ? random.Next(1, file.Length) : file.Length)];
        for (var left = random.Next(1, 4); left > 0; left--)
        {
            var start = random.Next(damaged.Length);
            var length = Math.Min(random.GetItems([1, 1, 1, 2, 4, 8], 1)[0], damaged.Length - start);
            damaged.AsSpan(start, length).Fill(random.GetItems<byte>([0, 1, 0x7F, 0xFF, (byte)random.Next(256)], 1)[0]);
        }

        return damaged;
    }

    /// <summary>Changes whole cells and lines, which gets further into a reader than changing bytes does.</summary>
    private static byte[] Reword(byte[] file, Random random)
    {
        var text = Encoding.UTF8.GetString(file);
        for (var left = random.Next(1, 4); left > 0 && Cell().Matches(text) is { Count: > 0 } cells; left--)
        {
            var cell = cells[random.Next(cells.Count)];
            var word = random.Next(4) == 0 ? cells[random.Next(cells.Count)].Value : Words[random.Next(Words.Length)];
            var lines = text.Split('\n');
            var line = random.Next(lines.Length);
            text = random.Next(10) switch
            {
                0 => string.Join('\n', [.. lines[..line], .. lines[(line + 1)..]]),
                1 => string.Join('\n', [.. lines[..line], lines[random.Next(lines.Length)], .. lines[line..]]),
                2 => string.Join('\n', lines[..(line + 1)]),
                3 or 4 => text.Replace(cell.Value, word, StringComparison.Ordinal),
                _ => text.Remove(cell.Index, cell.Length).Insert(cell.Index, word),
            };
        }

        return Encoding.UTF8.GetBytes(text);
    }

    [GeneratedRegex(@"[^,;:""\t\r\n{}\[\]]+")]
    private static partial Regex Cell();
}
