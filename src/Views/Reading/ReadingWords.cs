using Bondy.Reserving.Importing;
using Bondy.Reserving.Reports;

namespace Bondy.Views;

internal sealed record ReadingChoice(string Value, string Label);

/// <summary>Roles and readings, as a reader sees them.</summary>
internal static class ReadingWords
{
    private const int MostFields = 8;
    private const string PlanLabel = "Expected loss ratio";

    public static IReadOnlyList<ReadingChoice> Amounts { get; } =
    [
        new("paid_loss", "Paid"),
        new("reported_loss", "Reported"),
        new("incurred_loss", "Incurred"),
        new("earned_premium", "Premium"),
        new(FieldMeanings.ReportedCount, "Reported count"),
        new(FieldMeanings.ClosedCount, "Closed count"),
        new(FieldMeanings.OpenCount, "Open count"),
    ];

    public static IReadOnlyList<ReadingChoice> Roles { get; } =
    [
        new("origin", Of(Role.Origin)),
        new("age", Of(Role.Age)),
        new("valuation", Of(Role.Valuation)),
        .. Amounts,
        new(FieldMeanings.ExpectedLossRatio, PlanLabel),
        new("key", Of(Role.Key)),
        new("claim", Of(Role.Claim)),
        new("field_name", Of(Role.FieldName)),
        new("origin_end", Of(Role.OriginEnd)),
        new("origin_part", Of(Role.OriginPart)),
        new("valuation_part", Of(Role.ValuationPart)),
        new("ignore", Of(Role.Ignore)),
    ];

    public static string Of(LineRole line) =>
        line is { Role: Role.Amount, Field: { } field } ? Field(field) : Of(line.Role);

    public static string Field(string field)
    {
        var standard = FieldMeanings.Of(field).StandardName() ?? field;
        return FieldMeanings.IsPlan(field)
            ? PlanLabel
            : Amounts.FirstOrDefault(known => known.Value == standard)?.Label ?? field;
    }

    public static string Fields(Reading reading) =>
        string.Join(", ", reading.Fields.Take(MostFields).Select(Field))
        + (reading.Fields.Count > MostFields ? $" and {reading.Fields.Count - MostFields:N0} more" : "");

    /// <summary>The class that colours a role's cells.</summary>
    public static string Kind(LineRole? line) =>
        line?.Role switch
        {
            null or Role.Ignore => "unread",
            Role.Origin or Role.OriginEnd or Role.OriginPart => "origins",
            Role.Age or Role.Valuation or Role.ValuationPart or Role.PreviousValuation => "times",
            Role.Amount => "amounts",
            _ => "keys",
        };

    public static string Months(double months) =>
        months switch
        {
            1 => "Month",
            3 => "Quarter",
            6 => "Half-year",
            12 => "Year",
            _ => $"{months:0.#} months",
        };

    public static string Layout(Reading reading) =>
        reading.Layout switch
        {
            Spreadsheets.Layout.Matrix => "A matrix",
            Spreadsheets.Layout.TransposedMatrix => "A matrix with origins across",
            Spreadsheets.Layout.LongTable => "A long table",
            Spreadsheets.Layout.ClaimListing => "A claim listing, made into a triangle",
            _ => "A Bermuda triangle",
        };

    public static string Extent(Reading reading) =>
        $"{reading.Cells:N0} cells{(reading.Slices > 1 ? $" in {reading.Slices:N0} segments" : "")}, "
        + $"with origins from {Words.Date(reading.FirstPeriodStart)} to {Words.Date(reading.LastPeriodEnd)}, "
        + $"last valued at {Words.Date(reading.LastEvaluation)}";

    private static string Of(Role role) =>
        role switch
        {
            Role.Ignore => "Not read",
            Role.OriginEnd => "Origin's end",
            Role.OriginPart => "Origin's quarter or month",
            Role.ValuationPart => "Valuation's quarter or month",
            Role.PreviousValuation => "Previous valuation",
            Role.Key => "Segment",
            Role.FieldName => "Measure",
            Role.Claim => "Claim id",
            _ => role.ToString(),
        };
}
