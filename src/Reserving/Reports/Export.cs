using Bondy.Reserving.Squares;

namespace Bondy.Reserving.Reports;

/// <summary>A triangle as a file, with its reserves and fit when it is a prediction.</summary>
internal sealed class Export(Triangle triangle, Square? square, ExportOptions options)
{
    public void Write(Stream stream)
    {
        switch (options)
        {
            case { Format: FileFormat.Xlsx }:
                var fields = square is not null || options.MatrixField is not null ? [Field()] : LossFields();
                Workbook.Write(stream, Sheets(fields.Select(Matrix)));
                break;
            case { Format: FileFormat.Html }:
                // A prediction's report is made of components, above this library, and never comes here.
                throw InputException.Option("format", "can be html only for a prediction. Use xlsx or csv.");
            case { Table: CsvTable.Matrix }:
                CsvFile.Write(stream, Matrix(Field()));
                break;
            case { Table: CsvTable.Reserves }:
                var predicted = Required("table", "can be reserves only for a prediction. Use draws or matrix.");
                CsvFile.Write(stream, ReportTables.Reserves(predicted));
                break;
            case { Format: FileFormat.Csv }:
                CsvFile.WriteLong(stream, triangle);
                break;
            case { Format: FileFormat.Parquet }:
                ParquetFile.WriteLong(stream, triangle);
                break;
            default:
                Trib.Write(stream, triangle);
                break;
        }
    }

    private IReadOnlyList<Table> Sheets(IEnumerable<Table> matrices) =>
        square is null
            ? [.. matrices]
            : ReportTables.WithNotices(matrices.Concat(ReportTables.All(square)), square.Notices);

    private Table Matrix(string field) =>
        ReportTables.Matrix(triangle, field, square?.Prediction.Future, options.Quantile);

    private List<string> LossFields() =>
        [
            .. triangle
                .FieldNames()
                .Where(field => field != Cumulation.PremiumField)
                .DefaultIfEmpty(Cumulation.PremiumField),
        ];

    private Square Required(string option, string refusal) => square ?? throw InputException.Option(option, refusal);

    private string Field()
    {
        if (options.MatrixField is not { } wanted)
        {
            return square?.Summary.LossField
                ?? triangle.Cells.SelectMany(cell => cell.Values).FirstOrDefault(field => field.Value.HasDraws).Name
                ?? LossFields()[0];
        }

        if (!triangle.FieldNames().Contains(wanted))
        {
            var fields = InputException.Quote(string.Join(", ", triangle.FieldNames()));
            throw InputException.Option(
                "matrix_field",
                $"is {InputException.Quote(wanted)}, but the fields are {fields}."
            );
        }

        return wanted;
    }
}
