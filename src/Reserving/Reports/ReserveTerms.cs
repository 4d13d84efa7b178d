using Bondy.Reserving.Squares;

namespace Bondy.Reserving.Reports;

/// <summary>What a square's amounts are, in a reader's words. CSV and JSON keep the names that programs rely on.</summary>
internal sealed class ReserveTerms(IReadOnlyList<Square> squares)
{
    private const string PaidField = "paid_loss";

    public ReserveTerms(Square square)
        : this([square]) { }

    /// <summary>Ultimate less the latest losses.</summary>
    public string Reserve => string.Join(" or ", Fields.Select(name => IsPaid(name) ? "Unpaid" : "IBNR").Distinct());

    public string Latest => Fields is [var only] ? $"{Capitalised(Word(only))} to date" : "Losses to date";

    public string Future => Fields.TrueForAll(IsPaid) ? "Future payments" : "Losses still to be reported";

    public string Meaning =>
        string.Join(
            ' ',
            Fields.Select(name => $"{(IsPaid(name) ? "Unpaid" : "IBNR")} is ultimate less {Word(name)} losses.")
        );

    public string Units
    {
        get
        {
            var slices = squares.SelectMany(square => square.Prediction.Observed.Slices);
            return slices.Select(CurrencyOf).Distinct(StringComparer.OrdinalIgnoreCase).ToList() switch
            {
                [{ } only] => $"Amounts are in {only}, in the data's own units.",
                [] or [null] => "Amounts are in the data's own units.",
                _ => "Amounts are in the data's own units and currencies.",
            };
        }
    }

    /// <summary>The valuation date and the units.</summary>
    public string Basis
    {
        get
        {
            var dates = squares.Select(square => square.Summary.ValuationDate).Distinct().Order().ToList();
            return dates is [var only]
                ? $"Valued at {only.Iso()}. {Units}"
                : $"Valued at dates from {dates[0].Iso()} to {dates[^1].Iso()}. {Units}";
        }
    }

    private List<string> Fields => [.. squares.Select(square => square.Summary.LossField).Distinct()];

    /// <summary>A table of reserves with the headings of its CSV form, for a person to read.</summary>
    public Table Explain(Table table)
    {
        var spread = table.Headings.Any(heading => heading.Value.ToString() == "SD")
            ? " It is a mean, and its standard deviation (SD) and quantiles follow it."
            : "";
        return table with
        {
            Headings = [.. table.Headings.Select(Renamed)],
            Note = $"{Basis} {Meaning}{spread} {table.Note}".TrimEnd(),
        };
    }

    private static bool IsPaid(string field) => field == PaidField;

    private static string Word(string field) => field.Replace("_loss", "", StringComparison.Ordinal);

    private static string Capitalised(string word) => char.ToUpperInvariant(word[0]) + word[1..];

    private static string? CurrencyOf(Slice slice) =>
        slice
            .Metadata.Keys()
            .Where(key => key.Name.Equals("currency", StringComparison.OrdinalIgnoreCase))
            .Select(key => key.Value.ToString())
            .FirstOrDefault();

    private TableCell Renamed(TableCell heading) =>
        heading.Value.ToString() switch
        {
            "Latest" => Latest,
            "Reserve" => Reserve,
            _ => heading,
        };
}
