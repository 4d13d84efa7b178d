namespace Bondy.Models.Classical;

/// <summary>The development between two ages, in months from period start.</summary>
internal readonly record struct AgeFactor(double From, double To, double Factor);
