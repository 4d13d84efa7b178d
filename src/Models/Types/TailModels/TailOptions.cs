using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Bondy.Models;

/// <summary>The options of a tail model.</summary>
public abstract record TailOptions : SampledOptions
{
    private protected TailOptions() { }

    [Description("The lag, in months, at which the curve's development year is 1.")]
    [Range(-1200.0, 1200.0)]
    public double DevLagIntercept { get; init; }
}
