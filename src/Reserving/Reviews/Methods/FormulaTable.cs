using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reviews.Methods;

/// <summary>A method's table in the workbook: a row for each origin, and a column that is headed Ultimate.</summary>
/// <param name="Note">Says in words what the formulas do.</param>
internal sealed record FormulaTable(string Note, IReadOnlyList<FormulaColumn> Columns)
{
    public const string Ultimate = "Ultimate";
}

internal sealed record FormulaColumn(string Heading, Func<IFormulaRow, SheetCell> Cell)
{
    public bool IsSummed { get; init; }
}

/// <summary>One origin's row, as a method's formulas see it.</summary>
internal interface IFormulaRow
{
    OriginFigures Origin { get; }

    /// <summary>The method's own figures, as reviewed.</summary>
    MethodFigures Figures { get; }

    /// <summary>This and the next two are known only to a method on one loss.</summary>
    SheetCell Age { get; }

    SheetCell LatestLoss { get; }

    SheetCell FactorToUltimate { get; }

    /// <summary>This and the next are known only to a method that has severities.</summary>
    SheetCell UnpaidPerClaim { get; }

    /// <summary>The origin's costs over the newest origin's.</summary>
    SheetCell CostLevel { get; }

    /// <summary>The address of the row's cell under a heading.</summary>
    string this[string heading] { get; }

    /// <summary>The same in the table of an earlier method on the same loss.</summary>
    string In<TMethod>(string heading)
        where TMethod : ReviewMethod;
}
