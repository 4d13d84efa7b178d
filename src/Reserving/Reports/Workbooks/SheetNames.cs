using System.Text.RegularExpressions;

namespace Bondy.Reserving.Reports.Workbooks;

/// <summary>Names the segments' sheets by their labels' values, the rarest first.</summary>
internal static partial class SheetNames
{
    // Excel allows 31 characters, and " reported" may follow.
    private const int LongestName = 22;

    /// <param name="segments">Their names, such as "currency=USD, line=Motor".</param>
    public static List<string> Of(IReadOnlyList<string> segments)
    {
        var values = segments.Select(name => LabelKey().Split(name)).ToList();
        var sharing = values.SelectMany(own => own).CountBy(value => value).ToDictionary();

        // Of values that are as rare, a longer one says more than a code such as GBP.
        return
        [
            .. values.Select(
                (own, index) =>
                    Name(index + 1, own.OrderBy(value => sharing[value]).ThenByDescending(value => value.Length))
            ),
        ];
    }

    /// <summary>The number keeps it unique, and it has nothing that a formula would need to escape.</summary>
    private static string Name(int number, IEnumerable<string> values)
    {
        var letters = string.Concat(
            string.Join(' ', values).Select(letter => char.IsLetterOrDigit(letter) ? letter : ' ')
        );
        var name = string.Join(' ', $"{number} {letters}".Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return name[..Math.Min(name.Length, LongestName)].TrimEnd();
    }

    [GeneratedRegex("(?:^|, )[^,=]+=")]
    private static partial Regex LabelKey();
}
