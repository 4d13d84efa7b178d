using System.Text.RegularExpressions;

namespace Bondy.Reserving.Reviews.Data;

/// <summary>The line of business that a segment's labels plainly name.</summary>
internal static partial class LineNames
{
    /// <summary>Null when they name none, or several. "Auto" and "Liability" alone could be more than one.</summary>
    public static string? In(Metadata metadata)
    {
        var keys = metadata.Keys().Where(key => key.Value.Kind == ValueKind.Text).ToList();
        var codes = keys.Where(key => LineKey().IsMatch(key.Name))
            .Select(key => key.Value.ToString().Trim().ToUpperInvariant())
            .Where(IndustryPriors.LineNames.ContainsKey);
        var named = keys.Select(key => Named(NotLetters().Replace(key.Value.ToString(), "").ToLowerInvariant()));
        return codes.Concat(named.OfType<string>()).Distinct().ToList() is [var only] ? only : null;
    }

    private static string? Named(string letters)
    {
        bool Has(params string[] words) => words.Any(word => letters.Contains(word, StringComparison.Ordinal));
        return letters switch
        {
            _ when Has("workerscomp", "workcomp", "wkcomp") => "WC",
            _ when Has("commercialauto", "comauto", "commauto", "commercialmotor") => "CA",
            _ when Has("privatepassenger", "ppauto", "personalauto", "privateauto", "privatemotor", "personalmotor") =>
                "PP",
            _ when Has("medmal", "medicalmal", "medicalprof", "medicalliab") => Has("occurrence") ? "MO" : "MC",
            _ when Has("productliab", "productsliab", "prodliab") => Has("claimsmade") ? "PC" : "PO",
            _ when Has("otherliab", "othliab", "generalliab") => "OO",
            _ when Has("specialliab") => "SL",
            _ => null,
        };
    }

    // CA and MO are also states.
    [GeneratedRegex("line|lob|class|segment|business", RegexOptions.IgnoreCase)]
    private static partial Regex LineKey();

    [GeneratedRegex(@"\P{L}")]
    private static partial Regex NotLetters();
}
