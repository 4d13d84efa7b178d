using System.Globalization;
using System.Text.RegularExpressions;

namespace Bondy.Spreadsheets;

internal enum TimeKind
{
    Date,
    Month,

    /// <summary>A year, half or quarter.</summary>
    Calendar,

    /// <summary>The same, marked FY.</summary>
    Fiscal,

    /// <summary>2019/20, held as the later year.</summary>
    SplitYear,
    Range,
}

/// <summary>A date or a period, in any of the usual spellings.</summary>
internal readonly partial record struct TimeLabel(TimeKind Kind, DateOnly Start, DateOnly End)
{
    private const int LongestText = 60;
    private const int FirstYear = 1800;
    private const int LastYear = 2300;

    // Two-digit years below this are in the 2000s.
    private const int CenturyPivot = 60;

    // Excel's numbers for 1 January 1970 and 31 December 2099.
    private const int FirstSerial = 25_569;
    private const int LastSerial = 73_050;

    private static readonly string[] MonthNames =
    [
        "january januar janvier enero janeiro gennaio januari jän",
        "february februar février fevrier febrero fevereiro febbraio februari",
        "march märz maerz mrz mars marzo março maart mrt",
        "april avril abril aprile",
        "may mai mayo maio maggio mei",
        "june juni juin junio junho giugno",
        "july juli juillet julio julho luglio",
        "august août aout agosto augustus",
        "september septembre septiembre setembro settembre",
        "october oktober octobre octubre outubro ottobre",
        "november novembre noviembre novembro",
        "december dezember décembre diciembre dezembro dicembre",
    ];

    /// <param name="order">For dates such as 01/02/2023; null takes whichever is possible.</param>
    public static TimeLabel? Parse(ReadOnlySpan<char> text, DateOrder? order = null)
    {
        text = Exponent.Expanded(text);
        if (text.Length is < 2 or > LongestText || !text.ContainsAnyInRange('0', '9'))
        {
            return null;
        }

        var plain = Noise().Replace(text.ToString().ToLowerInvariant(), "").Trim();
        if (
            Dash().Split(plain) is [var from, var to]
            && Parse(from, order) is { } first
            && Parse(to, order) is { } last
        )
        {
            return Between(first, last);
        }

        var prefix = Prefix().Match(plain);
        var label = FromTokens(
            [.. Token().Matches(plain[prefix.Length..]).Select(token => token.Value)],
            order,
            shortYear: prefix.Success
        );
        return label is { Kind: TimeKind.Calendar } period && prefix.Value.StartsWith('f')
            ? period with
            {
                Kind = TimeKind.Fiscal,
            }
            : label;
    }

    /// <summary>Without it, a million time stamps are a few thousand labels.</summary>
    public static ReadOnlySpan<char> WithoutTimeOfDay(ReadOnlySpan<char> text)
    {
        const int ShortestDate = 6;
        var colon = text.IndexOf(':');
        var end = colon < 0 ? -1 : text[..colon].LastIndexOfAny(' ', 'T');
        var isTime = end >= ShortestDate && colon - end is 2 or 3 && char.IsAsciiDigit(text[colon - 1]);
        return isTime && text.Count(':') <= 3 ? text[..end] : text;
    }

    /// <summary>2011/12 alone is December 2011; beside 2012/13 it is a year.</summary>
    public static TimeLabel? AsSplitYear(string text) =>
        SplitYear().Match(text) is { Success: true } match
        && (Number(match.Groups[1].Value) + 1) % 100 == Number(match.Groups[2].Value) % 100
            ? Of(TimeKind.SplitYear, Number(match.Groups[1].Value) + 1, 1, 12)
            : null;

    public static int MonthNumber(string word) =>
        word.Length < 3
            ? 0
            : 1
                + Array.FindIndex(MonthNames, names =>
                    names.Split(' ').Any(name => name.StartsWith(word, StringComparison.OrdinalIgnoreCase))
                );

    private static TimeLabel? Between(TimeLabel first, TimeLabel last)
    {
        var areCalendar = first.Kind == TimeKind.Calendar && last.Kind == TimeKind.Calendar;
        var areSuccessiveYears =
            last.End == first.End.AddYears(1)
            && first.Start.AddYears(1) == last.Start
            && first.End.AddDays(1) == last.Start;
        if (areCalendar && areSuccessiveYears)
        {
            return last with { Kind = TimeKind.SplitYear };
        }

        return last.End >= first.Start ? new TimeLabel(TimeKind.Range, first.Start, last.End) : null;
    }

    private static TimeLabel? FromTokens(string[] tokens, DateOrder? order, bool shortYear) =>
        tokens switch
        {
            [{ Length: 4 } year] => Of(TimeKind.Calendar, Year(year), 1, 12),
            [{ Length: 2 } year] when shortYear => Of(TimeKind.Calendar, Year(year), 1, 12),
            [{ Length: 5 } serial] when Number(serial) is >= FirstSerial and <= LastSerial and var days => Date(
                DateOnly.FromDateTime(DateTime.FromOADate(days))
            ),
            [{ Length: 5 } joined] => Part(joined[..4], "q", joined[4..]),
            [{ Length: 6 } joined] => Part(joined[..4], "m", joined[4..]),
            [{ Length: 8 } joined] => Date(joined[..4], Number(joined[4..6]), joined[6..]),
            [{ Length: 4 } first, { Length: 2 or 4 } second] when Number(second) is 0 or > 12 => AsSplitYear(
                $"{first}/{second}"
            ),
            [{ Length: 2 } first, { Length: 2 } second] when shortYear => AsSplitYear($"{Year(first)}/{second}"),
            [var month, var year] when MonthNumber(month) > 0 => Of(TimeKind.Month, Year(year), MonthNumber(month), 1),
            [var year, var month] when MonthNumber(month) > 0 => Of(TimeKind.Month, Year(year), MonthNumber(month), 1),
            [{ Length: 4 } year, { Length: <= 2 } month] => Part(year, "m", month),
            [{ Length: <= 2 } month, { Length: 4 } year] => Part(year, "m", month),
            [var unit, { Length: <= 2 } number, var year] when MonthsIn(unit) > 0 => Part(year, unit, number),
            [{ Length: 1 } number, var unit, var year] when MonthsIn(unit) > 0 => Part(year, unit, number),
            [var year, var unit, { Length: <= 2 } number] when MonthsIn(unit) > 0 => Part(year, unit, number),
            [var year, { Length: 1 } number, var unit] when MonthsIn(unit) > 0 => Part(year, unit, number),
            [{ Length: 4 } year, var month, { Length: <= 2 } day] when Number(year) > 0 => Date(
                year,
                Math.Max(MonthNumber(month), Number(month)),
                day
            ),
            [var day, var month, var year] when MonthNumber(month) > 0 => Date(year, MonthNumber(month), day),
            [var month, var day, var year] when MonthNumber(month) > 0 => Date(year, MonthNumber(month), day),
            [{ Length: <= 2 } first, { Length: <= 2 } second, var year] => (
                order == DateOrder.MonthFirst ? null : Date(year, Number(second), first)
            ) ?? (order == DateOrder.DayFirst ? null : Date(year, Number(first), second)),
            _ => null,
        };

    private static int MonthsIn(string unit) =>
        unit switch
        {
            "h" or "s" or "hy" or "half" => 6,
            "q" or "qtr" or "quarter" or "t" or "k" => 3,
            "m" or "month" => 1,
            _ => 0,
        };

    private static TimeLabel? Part(string year, string unit, string number)
    {
        if (Number(number) is not (>= 1 and <= 12 and var part))
        {
            return null;
        }

        var months = MonthsIn(unit);
        var kind = months == 1 ? TimeKind.Month : TimeKind.Calendar;
        return Of(kind, Year(year), ((part - 1) * months) + 1, months);
    }

    private static TimeLabel? Of(TimeKind kind, int year, int month, int months)
    {
        if (year is < FirstYear or > LastYear || month is < 1 or > 12)
        {
            return null;
        }

        var period = Period.OfMonths(new DateOnly(year, month, 1), months);
        return new TimeLabel(kind, period.Start, period.End);
    }

    private static TimeLabel? Date(string year, int month, string day) =>
        Of(TimeKind.Month, Year(year), month, 1) is { } whole
        && Number(day) is >= 1 and var number
        && number <= whole.End.Day
            ? Date(whole.Start.AddDays(number - 1))
            : null;

    private static TimeLabel Date(DateOnly date) => new(TimeKind.Date, date, date);

    private static int Year(string text) =>
        (text.Length, Number(text)) switch
        {
            (2, >= 0 and var year) => year + (year < CenturyPivot ? 2000 : 1900),
            (4, var year) => year,
            _ => -1,
        };

    private static int Number(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : -1;

    /// <summary>A time of day, a footnote's mark, a whole number's .0, and ordinal endings, and YTD.</summary>
    [GeneratedRegex(
        @"[t ]\d\d?:\d\d(:\d\d(\.\d+)?)?\s*(z|am|pm|[+-]\d\d:?\d\d)?$|\s*([*†‡¹²³]+|\(\w\))$"
            + @"|(?<=^\d{4,8})[.,]0+$|(?<=\d)(st|nd|rd|th)\b|[年月日]$|^ytd\b|\(?\bytd\)?$"
    )]
    private static partial Regex Noise();

    [GeneratedRegex(@"\s+(?:to|-|bis)\s+|\s*[–—]\s*|(?<=\d[/.]\d{4})-(?=\d\d?[/.])")]
    private static partial Regex Dash();

    [GeneratedRegex(
        @"^(?:(?:fiscal|financial|accident|underwriting|policy|calendar|report)[ _]?(?:year)?|year|yr|fye?"
            + @"|[acupr]y|uwy|uw|yoa|ye|as (?:of|at)|['’]|x(?=\d{4}))[\s:_-]*(?=\d|[qh]\d|\w{3,9} \d)"
    )]
    private static partial Regex Prefix();

    // Anything but a separator is a token, so that 1,200 and $2020 are not dates.
    [GeneratedRegex(@"[0-9]+|[\p{L}-[年月]]+|,(?=\d{3}\b)|^[-.]|[^\s\p{L}0-9,./_'’-]")]
    private static partial Regex Token();

    [GeneratedRegex(@"^\D{0,16}([0-9]{4})\s?[/-]\s?([0-9]{2}|[0-9]{4})$")]
    private static partial Regex SplitYear();
}
