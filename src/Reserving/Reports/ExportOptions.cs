using System.ComponentModel;
using Bondy.Reserving.Squares;

namespace Bondy.Reserving.Reports;

internal enum FileFormat
{
    Json,
    Trib,
    Csv,
    Xlsx,
    Html,
    Parquet,
}

internal enum CsvTable
{
    Draws,
    Matrix,
    Reserves,
}

internal sealed record ExportOptions
{
    [Description(
        "Default: by the Accept header, else json. "
            + "A report in html is only given when named here, as browsers accept it everywhere."
    )]
    public FileFormat? Format { get; init; }

    [Description("For csv: a row for every value and draw (the default), a matrix, or the reserves by origin.")]
    public CsvTable? Table { get; init; }

    [Description("For a matrix or a workbook: show this quantile of each cell instead of its mean.")]
    public double? Quantile { get; init; }

    [Description("For a matrix: the field to show. Default: the one predicted, else the first.")]
    public string? MatrixField { get; init; }

    /// <summary>Whether it shows a prediction's reserves and fit, not only cells.</summary>
    internal bool IsReport => Format is FileFormat.Xlsx or FileFormat.Html || Table == CsvTable.Reserves;

    /// <summary>The request, keeping each cell's draws only if this output uses them.</summary>
    public SquareRequest Run(SquareRequest request)
    {
        if (Quantile is not null || Format == FileFormat.Html)
        {
            return request with { CellValues = CellValues.Draws };
        }

        return IsReport || Table == CsvTable.Matrix ? request with { CellValues = CellValues.Mean } : request;
    }

    /// <summary>Refuses options that the format would ignore.</summary>
    public ExportOptions Checked()
    {
        var shapesMatrix = Quantile is not null || MatrixField is not null;
        var table = Table ?? (Format == FileFormat.Csv && shapesMatrix ? CsvTable.Matrix : null);
        if (table is not null && Format != FileFormat.Csv)
        {
            throw InputException.Option("table", "applies to CSV. Set format to csv, or leave it out.");
        }

        if (Quantile is not (null or (> 0 and < 1)))
        {
            throw InputException.Option("quantile", $"is {Quantile}, but must be above 0 and below 1, such as 0.95.");
        }

        if (shapesMatrix && table != CsvTable.Matrix && Format != FileFormat.Xlsx)
        {
            throw InputException.Option(
                Quantile is null ? "matrix_field" : "quantile",
                "applies to a CSV matrix or a workbook. Set format, or use quantiles for a summary."
            );
        }

        return this with
        {
            Table = table,
        };
    }
}
