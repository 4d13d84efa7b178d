using Bondy.Reserving.Reports;
using Bondy.Reserving.Squares;
using Microsoft.AspNetCore.Components;

namespace Bondy.Views;

/// <summary>The square arrives as a cascading value, for the reason that a review does.</summary>
public abstract class SquareComponent : ComponentBase
{
    [CascadingParameter]
    private Square? GivenSquare { get; set; }

    internal Square Square =>
        GivenSquare ?? throw new InvalidOperationException($"{GetType().Name} needs a cascading square.");

    internal AgeScale Ages => AgeScale.Of(Square);

    internal ReserveTerms Terms => new(Square);
}
