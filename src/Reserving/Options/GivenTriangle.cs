using System.ComponentModel;

namespace Bondy.Reserving.Options;

/// <summary>A request that brings a triangle, or names a stored one.</summary>
internal record GivenTriangle
{
    [Description("The triangle, unless triangle_name is given.")]
    public Triangle? TriangleData { get; init; }

    [Description("A stored triangle, instead of triangle_data.")]
    public string? TriangleName { get; init; }
}
