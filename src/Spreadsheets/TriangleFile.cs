using System.IO.Compression;
using System.Text;

namespace Bondy.Spreadsheets;

/// <summary>Reads a triangle from any supported file, telling the format from its bytes.</summary>
public static class TriangleFile
{
    private const int GzipTrailerBytes = 8;

    static TriangleFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    private static ReadOnlySpan<byte> GzipSignature => [0x1F, 0x8B];

    private static ReadOnlySpan<byte> ZipSignature => [(byte)'P', (byte)'K', 3, 4];

    private static ReadOnlySpan<byte> XlsSignature => [0xD0, 0xCF, 0x11, 0xE0];

    private static ReadOnlySpan<byte> ParquetSignature => "PAR1"u8;

    public static bool IsCompressed(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith(GzipSignature) || bytes.StartsWith(ZipSignature) || IsParquet(bytes);

    public static bool IsJson(ReadOnlySpan<byte> bytes) =>
        (bytes.StartsWith("\uFEFF"u8) ? bytes[3..] : bytes).TrimStart(" \t\r\n"u8) is [(byte)'{', ..];

    /// <exception cref="InputException">The file cannot be read, or could be read in more than one way.</exception>
    public static Import Read(
        ArraySegment<byte> file,
        ImportOptions? options = null,
        ImportLimits? limits = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new ImportOptions();
        options.Validate();
        limits ??= new ImportLimits();
        file = file.AsSpan().StartsWith(GzipSignature) ? Unzip(file, limits) : file;
        var notices = new List<Notice>();
        var (triangle, reading) = file.AsSpan() switch
        {
            [] => throw new InputException(
                "no_triangle",
                "The file is empty. Send its bytes as the body, as curl --data-binary @FILE does, "
                    + "or as a multipart part named file."
            ),
            var bytes when bytes.StartsWith(Trib.Signature) => Whole(Trib.Read(bytes, limits.Cells), "trib", options),
            var bytes when IsJson(bytes) => Whole(JsonFile.Read(bytes, limits.Cells), "json", options),
            var bytes when bytes.StartsWith(ZipSignature) || bytes.StartsWith(XlsSignature) => Sheets.Read(
                ExcelGrids.Read(file, options.Sheet, limits, cancellation),
                new Reading { Format = "excel" },
                options,
                limits,
                notices,
                cancellation
            ),
            var bytes when IsParquet(bytes) => Parquet(file, options, limits, notices, cancellation),
            _ => Text(file, options, limits, notices, cancellation),
        };

        if (options is { LastDiagonal: null, AsOf: null })
        {
            options = options with { LastDiagonal = ShortDiagonal.FromTitle(triangle, reading, notices) };
        }

        triangle = Adjustments.Apply(triangle, options, notices);
        reading = reading.Describing(triangle);
        notices.AddRange(Shape.Doubts(triangle, reading, notices.Exists(notice => notice.Code == "dates_assumed")));
        notices.AddRange(Suspicions.Of(triangle, reading, options));
        return new Import(triangle, reading, [.. notices.Distinct()]);
    }

    /// <summary>What a gzipped file says that it unpacks to, which reading holds it to; 0 for other files.</summary>
    internal static long GzippedLength(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith(GzipSignature) && bytes.Length > GzipTrailerBytes ? BitConverter.ToUInt32(bytes[^4..]) : 0;

    /// <summary>The file's cells, before any meaning is given to them. JSON and .trib have none.</summary>
    internal static FileGrids Grids(
        ArraySegment<byte> file,
        ImportOptions options,
        ImportLimits limits,
        CancellationToken cancellation
    )
    {
        file = file.AsSpan().StartsWith(GzipSignature) ? Unzip(file, limits) : file;
        var bytes = file.AsSpan();
        if (bytes.IsEmpty || bytes.StartsWith(Trib.Signature) || IsJson(bytes))
        {
            return new FileGrids([]);
        }

        if (bytes.StartsWith(ZipSignature) || bytes.StartsWith(XlsSignature))
        {
            return new FileGrids(ExcelGrids.Read(file, options.Sheet, limits, cancellation));
        }

        if (IsParquet(bytes))
        {
            return new FileGrids([ParquetGrid.Read(file, limits, [], cancellation)]);
        }

        var text = new DelimitedText(file, options);
        return new FileGrids(text.IsJson ? [] : [text.Read(limits, cancellation)], text.Separator.ToString());
    }

    // Text can start with the same letters, but a page's header follows them with a control character.
    private static bool IsParquet(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith(ParquetSignature) && bytes[ParquetSignature.Length..] is [> (byte)'\r' and < (byte)' ', ..];

    private static TriangleAsRead Parquet(
        ArraySegment<byte> file,
        ImportOptions options,
        ImportLimits limits,
        List<Notice> notices,
        CancellationToken cancellation
    )
    {
        if (options.Sheet is not null)
        {
            throw Option("sheet", "applies to workbooks, and this file is Parquet. Leave it out.");
        }

        var grid = ParquetGrid.Read(file, limits, notices, cancellation);
        return Sheets.Read([grid], new Reading { Format = "parquet" }, options, limits, notices, cancellation);
    }

    private static TriangleAsRead Text(
        ArraySegment<byte> file,
        ImportOptions options,
        ImportLimits limits,
        List<Notice> notices,
        CancellationToken cancellation
    )
    {
        var text = new DelimitedText(file, options);
        return text.IsJson
            ? Whole(JsonFile.Read(text.ToUtf8(), limits.Cells), "json", options)
            : Sheets.Read(
                [text.Read(limits, cancellation)],
                new Reading
                {
                    Format = "text",
                    Encoding = text.Encoding.WebName,
                    Separator = text.Separator.ToString(),
                },
                options,
                limits,
                notices,
                cancellation
            );
    }

    /// <summary>For formats that leave nothing to guess.</summary>
    private static TriangleAsRead Whole(Triangle triangle, string format, ImportOptions options)
    {
        var basis = triangle.IsIncremental() ? Basis.Incremental : Basis.Cumulative;
        var allowed = new ImportOptions
        {
            Basis = options.Basis is null ? null : basis,
            Field = options.Field,
            Counts = options.Counts,
            AsOf = options.AsOf,
            LastDiagonal = options.LastDiagonal,
            Premium = options.Premium,
            OriginMonths = options.OriginMonths,
            StepMonths = options.StepMonths,
            FiscalYearStart = options.FiscalYearStart,
            RiskBasis = options.RiskBasis,
        };
        if (options != allowed)
        {
            throw new InputException(
                "unsupported_option",
                $"A {format} file states its own layout, dates and basis. Of the reading options, only as_of, "
                    + "last_diagonal, premium, origin_months, step_months, fiscal_year_start and risk_basis apply; "
                    + "leave the others out."
            );
        }

        return new TriangleAsRead(
            new Triangle(triangle.Slices),
            new Reading
            {
                Format = format,
                Layout = Layout.Bermuda,
                Basis = basis,
            }
        );
    }

    private static ArraySegment<byte> Unzip(ArraySegment<byte> file, ImportLimits limits)
    {
        try
        {
            // Measured first, so that a bomb is refused without being held.
            var chunk = new byte[1 << 16];
            var length = 0L;
            using var measured = new GZipStream(file.AsStream(), CompressionMode.Decompress);
            while (measured.Read(chunk) is > 0 and var count)
            {
                length += count;
                if (length > limits.UnzippedBytes)
                {
                    throw ImportLimits.Exceeded("bytes once unzipped", limits.UnzippedBytes);
                }
            }

            // GZipStream ends quietly on a truncated file; the trailer states the true length.
            if (file.Count <= GzipTrailerBytes || BitConverter.ToUInt32(file.AsSpan()[^4..]) != length)
            {
                throw new InvalidDataException();
            }

            var bytes = new byte[length];
            using var stream = new GZipStream(file.AsStream(), CompressionMode.Decompress);
            stream.ReadExactly(bytes);
            return bytes;
        }
        catch (InvalidDataException)
        {
            throw new InputException(
                "malformed_file",
                "The gzipped file is damaged or cut short. Write it again from its source."
            );
        }
    }

    /// <summary>The loss field that some words name, as "Auto paid" does.</summary>
    internal static string? LossNamed(string words) => Measures.LossField(words);

    internal static MemoryStream AsStream(this ArraySegment<byte> bytes) =>
        new(bytes.Array ?? [], bytes.Offset, bytes.Count, writable: false);
}
