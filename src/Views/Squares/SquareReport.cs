using Bondy.Reserving.Squares;
using Microsoft.Extensions.DependencyInjection;

namespace Bondy.Views;

/// <param name="Label">Null when the report is of this square alone.</param>
internal sealed record LabelledSquare(string? Label, Square Square);

/// <summary>Squared triangles as one HTML file, which loads nothing and runs no script.</summary>
internal sealed record SquareReport(string Title, IReadOnlyList<LabelledSquare> Squares)
{
    public SquareReport(string title, Square square)
        : this(title, [new LabelledSquare(null, square)]) { }

    public static string Stylesheet { get; } = ReviewReport.Stylesheet + Standalone.Stylesheet("square.css");

    /// <summary>The serious notices of all the squares, to go before their totals.</summary>
    public IReadOnlyList<Notice> Warnings { get; init; } = [];

    public Table? Totals { get; init; }

    public Task<string> HtmlAsync() =>
        Standalone.RenderAsync<SquareDocument>(services => services.AddCascadingValue(_ => this));
}
