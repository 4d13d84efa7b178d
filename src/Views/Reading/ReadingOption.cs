using System.Globalization;
using Bondy.Reserving.Importing;
using Bondy.Reserving.Reports;

namespace Bondy.Views;

/// <summary>The control for one of a file's reading options.</summary>
/// <param name="Unset">What it shows while the option is left out.</param>
/// <param name="Choices">None for an option that is typed.</param>
internal sealed record ReadingOption(string Name, string Label, string Unset, params ReadingChoice[] Choices)
{
    private const string Automatic = "Automatic";
    private const string DateHint = "YYYY-MM-DD";

    // All that JSON and .trib leave open.
    private static readonly string[] OfStatedFiles =
    [
        "origin_months",
        "step_months",
        "fiscal_year_start",
        "risk_basis",
        "last_diagonal",
        "as_of",
        "premium",
    ];

    private static readonly string[] OfPremiums =
    [
        "field",
        "sheet",
        "date_order",
        "fiscal_year_start",
        "decimal_mark",
        "duplicates",
        "separator",
        "encoding",
    ];

    private static readonly ReadingChoice[] Grains =
    [
        .. new[] { 12, 6, 3, 1 }.Select(months => new ReadingChoice($"{months}", ReadingWords.Months(months))),
    ];

    private static readonly ReadingChoice[] MonthNames =
    [
        .. Enumerable
            .Range(1, 12)
            .Select(month => new ReadingChoice($"{month}", DateTimeFormatInfo.InvariantInfo.GetMonthName(month))),
    ];

    public bool IsNumber => Name is "origin_months" or "step_months" or "fiscal_year_start" or "header_row";

    /// <summary>What the file holds, its basis, its grain and its dates.</summary>
    public static List<ReadingOption> Main(FileReading file)
    {
        var (read, set) = (file.Reading, file.Options);
        var holds =
            file.Read is NamedPremiums ? "Premium"
            : read is null ? null
            : ReadingWords.Fields(read);
        var sheets = file.Preview.SheetNames.Select(name => new ReadingChoice(name, name)).ToArray();
        var sheet = string.Join(", ", file.Preview.Sheets.Where(shown => shown.IsRead).Select(shown => shown.Name));
        ReadingOption[] options =
        [
            new("field", "Holds", AsRead(set.Field, holds), [.. ReadingWords.Amounts]),
            new("sheet", "Sheet", AsRead(set.Sheet, sheet), sheets),
            Listed("basis", "Amounts are", set.Basis, read?.Basis),
            new("origin_months", "Each origin is a", AsRead(set.OriginMonths, Grain(read?.PeriodMonths)), Grains),
            new("step_months", "Valued each", AsRead(set.StepMonths, Grain(read?.StepMonths)), Grains),
            Listed("date_order", "Dates have", set.DateOrder, read?.DateOrder),
            new("last_diagonal", "Last diagonal's true date", DateHint),
        ];
        return [.. options.Where(option => option.AppliesTo(file))];
    }

    public static List<ReadingOption> Others(FileReading file)
    {
        var (read, set) = (file.Reading, file.Options);
        ReadingOption[] options =
        [
            new("fiscal_year_start", "Years start in", Automatic, MonthNames),
            Listed("risk_basis", "Origins are by", set.RiskBasis, null),
            new("as_of", "Leave out cells after", DateHint),
            Listed("age_unit", "Ages are in", set.AgeUnit, read?.AgeUnit),
            Listed("ages_from", "Ages run from", set.AgesFrom, read?.AgesFrom),
            Listed("origin_label", "An origin's date marks", set.OriginLabel, null),
            Listed("valuation_label", "A valuation's month marks", set.ValuationLabel, null),
            new("header_row", "Heading row", AsRead(set.HeaderRow, $"{read?.HeaderRow}")),
            Listed("decimal_mark", "Decimal mark", set.DecimalMark, read?.DecimalMark),
            Listed("dash", "A dash means", set.Dash, null),
            new("duplicates", "Repeated cells", "Refuse", new ReadingChoice("sum", "Add up")),
            new("separator", "Separator", AsRead(set.Separator, Separator(read?.Separator))),
            new("encoding", "Encoding", AsRead(set.Encoding, read?.Encoding)),
            new("premium", "Premium, oldest first", "5200, 5650, …"),
        ];
        return [.. options.Where(option => option.AppliesTo(file))];
    }

    private static string? Grain(double? months) => months is { } known ? ReadingWords.Months(known) : null;

    private static string? Separator(string? separator) =>
        separator switch
        {
            "\t" => "tab",
            " " => "space",
            _ => separator,
        };

    /// <summary>Once an option is set, what would be read without it is not known.</summary>
    private static string AsRead(object? set, string? read) =>
        set is null && !string.IsNullOrEmpty(read) ? $"{read} (as read)" : Automatic;

    private static ReadingOption Listed<T>(string name, string label, T? set, T? read)
        where T : struct, Enum
    {
        static string Word(T value) => System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());
        var choices = Enum.GetValues<T>().Select(value => new ReadingChoice(Word(value), Words.Title(Word(value))));
        return new(name, label, AsRead(set, read is { } known ? Words.Title(Word(known)) : null), [.. choices]);
    }

    private bool AppliesTo(FileReading file) =>
        (Name != "sheet" || Choices.Length > 1)
        && (!file.Preview.IsStated || OfStatedFiles.Contains(Name))
        && (file.Read is not NamedPremiums || OfPremiums.Contains(Name));
}
