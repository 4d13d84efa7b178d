using System.Text.RegularExpressions;

namespace Bondy.Spreadsheets;

/// <summary>What a heading, a title or a measure's name says that its amounts are.</summary>
internal static partial class Measures
{
    public const string PaidField = "paid_loss";
    public const string ReportedField = "reported_loss";
    public const string IncurredField = "incurred_loss";

    /// <summary>For case reserves that have no heading of their own to be named after.</summary>
    public const string OutstandingField = "case_reserve";

    private const string Expenses =
        "[au]?lae|dcc|dcce|expenses?|exps?|adj|adjustment|fees?|legal|salvage|subro\\w*|recover\\w*|frais|recours"
        + "|\\w*kosten|regress\\w*|gastos|recobros?|despesas?|salvados|spese|recuperi|verhaal";

    public static bool IsLoss(string? field) => field is PaidField or ReportedField or IncurredField;

    public static string? LossField(string text) => IsExpense(text) ? null : BasisOf(text);

    /// <summary>The loss field that it would be if expenses counted as losses.</summary>
    public static string? BasisOf(string text) =>
        Vocabulary.Words(text) switch
        {
            _ when IsNoAmount(text) => null,
            var words when Paid().IsMatch(words) && Reserve().IsMatch(words) && IsSum(text) => ReportedField,
            var words when Reserve().IsMatch(words) && !Incurred().IsMatch(words) => null,
            var words when Paid().IsMatch(words) => PaidField,
            var words when Reported().IsMatch(words) => ReportedField,
            var words when Incurred().IsMatch(words) => IncurredField,
            _ => null,
        };

    /// <summary>Expenses or recoveries alone. "Paid loss and ALAE" and "paid net of salvage" are losses.</summary>
    public static bool IsExpense(string text)
    {
        var words = Vocabulary.Words(text.Replace('+', '&'));
        return Expense().IsMatch(words) && !WithOrWithoutExpense().IsMatch(words);
    }

    public static bool IsOutstanding(string text)
    {
        var words = Vocabulary.Words(text);
        return Reserve().IsMatch(words)
            && BasisOf(text) is null
            && !IsExpense(text)
            && !IsNoAmount(text)
            && !Premium().IsMatch(words)
            && !BeyondCase().IsMatch(words);
    }

    public static bool IsPremium(string words) =>
        Premium().IsMatch(words) && !IsNoAmount(words) && !Reserve().IsMatch(words);

    /// <summary>A count, a ratio, a reserve or an expense: anything that would be wrong to take for a loss.</summary>
    public static bool IsOther(string text) =>
        IsNoAmount(text) || Reserve().IsMatch(Vocabulary.Words(text)) || IsExpense(Vocabulary.Words(text));

    public static bool IsMoney(string words) => !IsNoAmount(words);

    /// <summary>The field for a title, or for a value in a column of measures.</summary>
    public static string? FieldOf(string text)
    {
        if (LossField(text) is { } loss)
        {
            return loss;
        }

        if (IsOutstanding(text))
        {
            return OutstandingField;
        }

        return IsPremium(Vocabulary.Words(text)) ? Cumulation.PremiumField : null;
    }

    /// <summary>The heading of a column that holds amounts and does not say which.</summary>
    [GeneratedRegex(
        @"\b(values?|amounts?|amt|loss|losses|claims|montants?|valeur|betrag|wert|importe|monto|valor|importo|valore|bedrag|waarde)\b"
    )]
    public static partial Regex Unnamed();

    private static bool IsNoAmount(string text) =>
        NotAnAmount().IsMatch(Vocabulary.Words(text)) || FieldMeanings.OfHeading(text) != FieldMeaning.Other;

    private static bool IsSum(string text) => Joined().IsMatch(Vocabulary.Words(text.Replace('+', '&')));

    [GeneratedRegex(
        @"\b(counts?|cnt|number|num|no of|ratios?|factors?|rate|pct|percent|lr|average|avg|severity|ibnr|ultimate"
            + @"|exposures?|frequency|nombre|anzahl|numero|cantidad|quantidade|aantal)\b"
    )]
    private static partial Regex NotAnAmount();

    [GeneratedRegex(
        @"\b((cum|loss|claims?|net|gross|total)\w*paid\w*|paid\w*|payments?|pmts?|\w*zahlung\w*|(aus|be)?(ge)?zahlte?"
            + @"|payee?s?|paiements?|reglements?|regles?|pagad[oa]s?|pag[oa]s?|pagamentos?|pagat[oiea]|pagamenti"
            + @"|(uit)?betaalde?|\w*betalingen|betaling|uitkering\w*)\b"
    )]
    private static partial Regex Paid();

    [GeneratedRegex(
        @"\b(cum|loss)?(reported\w*|rptd?|gemeldete?r?|declares?|reportad[oa]s?|avisados?|denunciat[oi]|gemelde?"
            + @"|gerapporteerde?)\b"
    )]
    private static partial Regex Reported();

    [GeneratedRegex(
        @"\b(cum|case|loss|net|gross|total)?(incur\w*|incd|\w*aufwand|\w*aufwendungen|charges?|encourus?|incorrid[oa]s?"
            + @"|onere|oneri|schadelast\w*)\b"
    )]
    private static partial Regex Incurred();

    [GeneratedRegex(
        @"\b(outstanding\w*|os|o s|oslr|ocr|rbns|unpaid|case|(case|schaden?)?reserves?|reserven|\w*ruckstellung\w*|psap"
            + @"|provisions?|provisao|provisoes|suspens|reservas?|pendientes?|pendentes?|riserv\w*|\w*voorziening\w*"
            + @"|openstaande?)\b"
    )]
    private static partial Regex Reserve();

    [GeneratedRegex(@"\b(bulk|posted|booked|held|unpaid|total reserves?|ibner|discounted|mean|sd)\b")]
    private static partial Regex BeyondCase();

    [GeneratedRegex($@"\b({Expenses})\b")]
    private static partial Regex Expense();

    [GeneratedRegex(
        @"\b(and|plus|with|without|incl?\w*(?<!incurred|incremental|incr)|excl?\w*|net of|gross of|less|before|after|et"
            + $@"|hors|net de|und|inkl\w*|ohne|y|con|e|com|en) (\w+ )?({Expenses})\b"
    )]
    private static partial Regex WithOrWithoutExpense();

    [GeneratedRegex(@"\b(and|plus|et|und|y|e|en)\b")]
    private static partial Regex Joined();

    [GeneratedRegex(@"prem|\b([ng]?ep|\w*prae?mien?|\w*beitrage?|primes?|primas?|cotisations?)\b")]
    private static partial Regex Premium();
}
