using System.Text.RegularExpressions;

namespace Bondy.Triangles;

internal enum FieldMeaning
{
    Other,
    ReportedCount,
    ClosedCount,
    OpenCount,
    ExpectedLossRatio,
}

/// <summary>Recognises claim counts and the plan under the names that files usually give them.</summary>
internal static partial class FieldMeanings
{
    public const string ReportedCount = "reported_count";
    public const string ClosedCount = "closed_count";
    public const string OpenCount = "open_count";
    public const string ExpectedLossRatio = "expected_loss_ratio";

    private const int LongestName = 200;

    public static bool IsCount(this FieldMeaning meaning) =>
        meaning is FieldMeaning.ReportedCount or FieldMeaning.ClosedCount or FieldMeaning.OpenCount;

    /// <summary>The name that the manual uses; null for any other field.</summary>
    public static string? StandardName(this FieldMeaning meaning) =>
        meaning switch
        {
            FieldMeaning.ReportedCount => ReportedCount,
            FieldMeaning.ClosedCount => ClosedCount,
            FieldMeaning.OpenCount => OpenCount,
            FieldMeaning.ExpectedLossRatio => ExpectedLossRatio,
            _ => null,
        };

    /// <summary>For a stored field. Bermuda's reported_claims is a count; as a heading it usually means losses.</summary>
    public static FieldMeaning Of(string field) =>
        field == "reported_claims" ? FieldMeaning.ReportedCount : OfHeading(field);

    public static FieldMeaning OfHeading(string text)
    {
        var words = Words(text);
        if (Plan().IsMatch(words))
        {
            return FieldMeaning.ExpectedLossRatio;
        }

        if (NotAWholeCount().IsMatch(words) || !(Counted().IsMatch(words) || StateAlone().IsMatch(words)))
        {
            return FieldMeaning.Other;
        }

        return (Reported().IsMatch(words), Closed().IsMatch(words), Open().IsMatch(words)) switch
        {
            (true, false, false) => FieldMeaning.ReportedCount,
            (false, true, false) => FieldMeaning.ClosedCount,
            (false, false, true) => FieldMeaning.OpenCount,
            (false, false, false) when AllClaims().IsMatch(words) => FieldMeaning.ReportedCount,
            _ => FieldMeaning.Other,
        };
    }

    /// <summary>Asked of every cell, so most names are ruled out before any pattern is tried.</summary>
    public static bool IsPlan(string field) =>
        field == ExpectedLossRatio
        || (
            (
                field.Contains("lr", StringComparison.OrdinalIgnoreCase)
                || field.Contains("ratio", StringComparison.OrdinalIgnoreCase)
            )
            && Of(field) == FieldMeaning.ExpectedLossRatio
        );

    /// <summary>Premium and the plan describe a whole origin, and do not develop.</summary>
    public static bool IsOfOrigin(string field) => field == Cumulation.PremiumField || IsPlan(field);

    /// <summary>
    /// Whether a field among increments is the number of claims open at each date. Only its movements can be negative.
    /// </summary>
    public static bool IsOpenBalance(string field, IEnumerable<Cell> cells) =>
        Of(field) == FieldMeaning.OpenCount
        && !Movement().IsMatch(Words(field))
        && !cells.Any(cell => cell.Values[field].Mean < 0);

    /// <summary>The field of this meaning: the standard name, else Bermuda's, else the only one.</summary>
    /// <returns>Null if there is none, or nothing to choose between several.</returns>
    public static string? Find(this FieldMeaning meaning, IEnumerable<string> fields)
    {
        var found = fields.Distinct().Where(field => Of(field) == meaning).ToList();
        return found.Find(field => field == meaning.StandardName())
            ?? found.Find(field => field is "reported_claims" or "closed_claims" or "open_claims")
            ?? (found is [var only] ? only : null);
    }

    public static IReadOnlyList<string> NamesIn(IEnumerable<Cell> cells) =>
        [.. cells.Select(cell => cell.Values.SharedNames).Distinct().SelectMany(names => names).Distinct()];

    private static string Words(string text)
    {
        var start = text.Length > LongestName ? text[..LongestName] : text;
        return Breaks()
            .Replace(start.Replace("#", " number ", StringComparison.Ordinal), " ")
            .Trim()
            .ToLowerInvariant();
    }

    [GeneratedRegex(@"[^\p{L}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})")]
    private static partial Regex Breaks();

    [GeneratedRegex(
        @"\b(i?elr|ieulr|(expected|exp|plan|planned|budget|budgeted|pricing|priced|a ?priori)( ultimate)? "
            + @"((loss|claims?) ratios?|u?lr))\b|\bloss ratio (plan|budget|expected)\b"
    )]
    private static partial Regex Plan();

    [GeneratedRegex(
        @"\b(counts?|cnts?|numbers? of|no of|nombre|anzahl|n[uú]mero de|cantidad|quantidade|aantal)\b"
            + @"|^(number|num|no|nr|n) |(?<!claim) (number|num)$|(?<=\w claim) numbers$"
    )]
    private static partial Regex Counted();

    /// <summary>"Outstanding claims" and "settled claims" may as well be money.</summary>
    [GeneratedRegex(@"^(cum |cumulative )?(claims )?(closed|open)( claims)?$")]
    private static partial Regex StateAlone();

    [GeneratedRegex(
        @"\b(with|without|wo|nil|zero|cwp|cwop|cnp|re ?opened|large|litigated|ratios?|rates?|pct|percent|average|avg"
            + @"|per|factors?|ultimate|ibnr|not|expected|projected|amounts?|paid|payments?|polic(y|ies)|days|months)\b"
    )]
    private static partial Regex NotAWholeCount();

    [GeneratedRegex(
        @"\b(reported|rptd?|notified|incurred|d[eé]clar[eé]s|gemeldete[nr]?|reportados|avisados|denunciati|gemelde?)\b"
    )]
    private static partial Regex Reported();

    [GeneratedRegex(
        @"\b(closed|clsd|settled|finali[sz]ed|clos|geschlossene[nr]?|cerrados|encerrados|chiusi|gesloten)\b"
    )]
    private static partial Regex Closed();

    [GeneratedRegex(@"\b(open|outstanding|os|pending|ouverts|offene[nr]?|abiertos|abertos|aperti|openstaande?)\b")]
    private static partial Regex Open();

    [GeneratedRegex(@"^(cum |cumulative |total )?((claims? )?(counts?|cnt)|(number|num|no|count|n) (of )?claims)$")]
    private static partial Regex AllClaims();

    [GeneratedRegex(@"\b(changes?|movements?|mvt|delta)\b")]
    private static partial Regex Movement();
}
