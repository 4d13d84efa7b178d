using System.Globalization;
using System.IO.Compression;
using System.Text;
using Bondy.Api;
using Bondy.Reserving.Options;
using Bondy.Reserving.Reports;
using ClosedXML.Excel;
using CsCheck;

namespace Bondy.Tests.Importing;

public class FormatTests
{
    private static readonly Triangle Matrix = Read.File(Files.Fixture("inputs", "matrix-title-and-total.csv")).Triangle;

    private static readonly Gen<Triangle> Triangles = Gen.Int.Select(seed =>
    {
        var random = new Random(seed);
        var months = random.GetItems([1, 3, 12], 1)[0];
        var incremental = random.Next(2) == 0;
        double Number() => random.Next(4) == 0 ? 0 : (random.NextDouble() - 0.2) * Math.Pow(10, random.Next(-8, 22));
        Value Amount() =>
            random.Next(3) switch
            {
                0 => Value.Of(random.NextInt64(-5, long.MaxValue)),
                1 => Value.Of(Number()),
                _ => Value.Of([Number(), Number()]),
            };
        return new Triangle([
            .. ((string[])["=1+1", "é;\"a\",\nb", "'@x"])
                .Take(random.Next(1, 4))
                .Select(line => new Slice(
                    new Metadata(Fields.Of(("currency", Value.Of("EUR"))), Fields.Of(("line", Value.Of(line)))),
                    [
                        .. Enumerable
                            .Range(0, random.Next(1, 4))
                            .Select(origin =>
                                Period.OfMonths(new DateOnly(2019, 2, 1).AddMonths(origin * months), months)
                            )
                            .SelectMany(period =>
                                Enumerable
                                    .Range(0, random.Next(1, 4))
                                    .Select(lag => new Cell(
                                        period,
                                        Months.After(period.End, lag),
                                        Fields.Of(("paid_loss", Amount()), ("-fees", Amount())),
                                        incremental ? Months.After(period.End, lag - 1) : null
                                    ))
                            ),
                    ]
                )),
        ]);
    });

    [Fact]
    public void Every_lossless_format_reads_back_what_was_written() =>
        Triangles.Sample(
            triangle =>
                Assert.All(
                    [
                        Read.Bytes(Encoding.UTF8.GetBytes(Json.Write(triangle))).Triangle,
                        Read.Bytes(Read.Written(stream => Trib.Write(stream, triangle))).Triangle,
                        Read.Bytes(Gzip(Read.Written(stream => Trib.Write(stream, triangle)))).Triangle,
                        Read.Bytes(Read.Written(stream => CsvFile.WriteLong(stream, triangle))).Triangle,
                        TriangleCodec.Read(
                            new BinaryReader(
                                new MemoryStream(
                                    Read.Written(stream => TriangleCodec.Write(new BinaryWriter(stream), triangle))
                                )
                            )
                        ),
                    ],
                    back =>
                    {
                        Assert.Equal(triangle.Cells, back.Cells);
                        Assert.Equal(
                            triangle.Slices.Select(slice => slice.Metadata),
                            back.Slices.Select(slice => slice.Metadata)
                        );
                    }
                ),
            seed: "0000000000c1",
            threads: 1
        );

    [Theory]
    [InlineData("matrix-zero-and-blank.csv", "Csv")]
    [InlineData("long-fiscal-quarters.csv", "Csv")]
    [InlineData("long-day-first.csv", "Xlsx")]
    [InlineData("matrix.csv", "Xlsx")]
    public void An_exported_matrix_reads_back_with_its_zeros_and_blanks(string file, string format)
    {
        var triangle = Read.File(Files.Fixture("inputs", file)).Triangle;
        var export = new Export(
            triangle,
            null,
            new ExportOptions { Format = Enum.Parse<FileFormat>(format), MatrixField = "paid_loss" }.Checked()
        );
        Assert.Equal(triangle.Cells, Read.Bytes(Read.Written(export.Write)).Triangle.Cells);
    }

    [Fact]
    public void A_trib_with_a_key_at_the_end_marker_reads_back()
    {
        var wide = Make.Of([
            new Cell(
                Period.Year(2020),
                new DateOnly(2020, 12, 31),
                Fields.Of(Enumerable.Range(0, 200).Select(i => ($"f{i:000}", Value.Of(i))))
            ),
        ]);
        Assert.Equal(wide.Cells, Trib.Read(Read.Written(stream => Trib.Write(stream, wide))).Cells);
    }

    [Fact]
    public void Damaged_files_are_read_or_refused_without_a_crash_or_runaway_allocation()
    {
        var trib = Read.Written(stream => Trib.Write(stream, Triangles.Single(_ => true, "0000000000c2")));
        byte[][] files =
        [
            .. Directory
                .GetFiles(Files.Fixture("inputs"))
                .Append(Files.Fixture("by-valuation.xls"))
                .Order()
                .Select(File.ReadAllBytes),
            trib,
            Gzip(trib),
            Encoding.UTF8.GetBytes(Json.Write(Matrix)),
            Read.Written(stream => CsvFile.WriteLong(stream, Triangles.Single(_ => true, "0000000000c2"))),
        ];
        var random = new Random(1);
        var refused = 0;
        foreach (var (index, file) in files.Index().SelectMany(file => Enumerable.Repeat(file, 250)))
        {
            var damaged = file[..(random.Next(4) == 0 ? random.Next(file.Length) : file.Length)];
            for (var left = random.Next(4); left > 0 && damaged.Length > 0; left--)
            {
                damaged[random.Next(damaged.Length)] =
                    random.Next(2) == 0 ? (byte)random.Next(256) : random.GetItems("0129,;\n\"-./ "u8, 1)[0];
            }

            var before = GC.GetAllocatedBytesForCurrentThread();
            var fault = Record.Exception(() => Read.Bytes(damaged));
            Assert.True(fault is null or InputException, $"{fault} on {Convert.ToBase64String(damaged)}");
            Assert.True(
                GC.GetAllocatedBytesForCurrentThread() - before < 50_000_000,
                $"File {index} allocated too much."
            );
            refused += fault is null ? 0 : 1;
        }

        Assert.InRange(refused, 1000, 250 * files.Length);
    }

    [Fact]
    public void Limits_are_refused_by_name()
    {
        var csv = File.ReadAllBytes(Files.Fixture("inputs", "long-ages.csv"));
        Make.Refused(() => TriangleFile.Read(csv, null, new ImportLimits(Rows: 5)), "5 rows");
        Make.Refused(() => TriangleFile.Read(csv, null, new ImportLimits(Cells: 5)), "5 cells");
        Make.Refused(
            () => TriangleFile.Read(Gzip(new byte[5000]), null, new ImportLimits(UnzippedBytes: 100)),
            "unzipped"
        );
        Make.Refused(
            () =>
                TriangleFile.Read(
                    File.ReadAllBytes(Files.Fixture("inputs", "workbook.xlsx")),
                    null,
                    new ImportLimits(UnzippedBytes: 100)
                ),
            "unzipped"
        );
    }

    [Theory]
    [InlineData("utf-16BE", "\r")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-32", "\n")]
    [InlineData("windows-1252", "\r\n")]
    public void Encodings_and_line_ends_are_detected_with_or_without_a_mark(string name, string lineEnd)
    {
        var text = "Line,AY,12,24¶Été,2020,£1,£2¶Été,2021,£3¶".Replace("¶", lineEnd, StringComparison.Ordinal);
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        Assert.All(
            [
                [],
                encoding.GetPreamble(),
            ],
            mark =>
                Assert.Equal(
                    "line=Été",
                    Read.Bytes([.. mark, .. encoding.GetBytes(text)]).Triangle.Slices[0].Metadata.ToString()
                )
        );
    }

    [Fact]
    public void An_old_workbook_with_dates_across_is_read() =>
        Assert.Equal(Matrix.Cells, Read.File(Files.Fixture("by-valuation.xls")).Triangle.Cells);

    [Fact]
    public void An_error_in_a_workbook_is_not_taken_for_a_blank()
    {
        using var workbook = new XLWorkbook(Files.Fixture("inputs", "workbook.xlsx"));
        var cell = workbook.Worksheet(2).CellsUsed().Single(cell => cell.GetString() == "2905");
        cell.Value = XLError.CellReference;
        Make.Refused(
            () => Read.Bytes(Read.Written(workbook.SaveAs)),
            $"'#REF!' in row {cell.Address.RowNumber}, column {cell.Address.ColumnLetter}"
        );
    }

    [Theory]
    [InlineData("meyers.trib")]
    [InlineData("missing_cells.trib")]
    [InlineData("ragged_aq_triangle.trib")]
    public void Bermudas_own_files_are_written_back_byte_for_byte(string name)
    {
        var bytes = File.ReadAllBytes(Files.Data("bermuda", name));
        Assert.Equal(bytes, Read.Written(stream => Trib.Write(stream, Read.Bytes(bytes).Triangle)));
    }

    [Theory]
    [InlineData("meyers.trib", "meyers_wide.csv")]
    [InlineData("meyers.trib", "meyers_long.csv")]
    [InlineData("meyers.trib", "meyers_wide_w_details.csv")]
    [InlineData("meyers.trib", "meyers_triangle.json")]
    [InlineData("incremental_triangle.json", "incremental_long.csv")]
    [InlineData("incremental_triangle.json", "incremental_wide.csv")]
    public void Bermudas_forms_of_one_triangle_agree(string first, string second)
    {
        HashSet<(Value, Cell)> Cells(string name) =>
            [
                .. Read.File(Files.Data("bermuda", name))
                    .Triangle.Slices.SelectMany(slice =>
                        slice.Cells.Select(cell => (slice.Metadata.Normalised().Attributes["risk_basis"], cell))
                    ),
            ];
        Assert.Equal(Cells(first), Cells(second));
    }

    [Theory]
    [InlineData("annual_array_tri.csv", "2018@2020-12-31=30 2019@2019-12-31=20 2019@2020-12-31=40 2020@2020-12-31=30")]
    [InlineData(
        "quarterly_array_tri.csv",
        "2018Q1@2018-09-30=30 2018Q2@2018-06-30=20 2018Q2@2018-09-30=40 2018Q3@2018-09-30=30"
    )]
    public void Bermudas_arrays_are_read(string name, string end) =>
        Assert.EndsWith(end, Read.File(Files.Data("bermuda", name)).Triangle.Brief(), StringComparison.Ordinal);

    [Fact]
    public void Every_row_of_the_public_long_files_is_a_cell() =>
        Assert.All(
            Directory.GetFiles(Files.Data("triangles")).Concat(Directory.GetFiles(Files.Data("schedule-p"))),
            path =>
            {
                var rows = File.ReadAllLines(path).Select(line => line.Split(',')).ToList();
                string Of(string[] row, params string[] names) =>
                    Array.FindIndex(rows[0], names.Contains) is >= 0 and var index ? row[index] : "";
                var expected = rows.Skip(1)
                    .Select(row =>
                        (
                            Of(row, "insurer", "lob"),
                            Of(row, "origin", "accident_year"),
                            Of(row, "development", "valuation_year") is { Length: 7 } month
                                ? DateOnly
                                    .Parse(month + "-01", CultureInfo.InvariantCulture)
                                    .AddMonths(3)
                                    .AddDays(-1)
                                    .Iso()
                                : Of(row, "development", "valuation_year") + "-12-31",
                            double.Parse(Of(row, "paid", "values", "paid_loss"), CultureInfo.InvariantCulture)
                        )
                    );
                var read = Read.File(path)
                    .Triangle.Slices.SelectMany(slice =>
                        slice.Cells.Select(cell =>
                            (
                                slice.Metadata.Keys().FirstOrDefault().Value.ToString(),
                                cell.Period.ToString(),
                                cell.EvaluationDate.Iso(),
                                cell.Paid()
                            )
                        )
                    );
                Assert.Equal(expected.Order(), read.Order());
            }
        );

    private static byte[] Gzip(byte[] bytes) =>
        Read.Written(stream =>
        {
            using var zip = new GZipStream(stream, CompressionLevel.Fastest);
            zip.Write(bytes);
        });
}
