namespace Bondy.Sampler;

/// <summary>Dual averaging of the log step size (Hoffman and Gelman 2014, section 3.2).</summary>
internal sealed class StepSizeAdapter(double initial, double targetAcceptance)
{
    // The paper shrinks by 0.05 towards ten times the first step. A whitened target starts close to its best
    // step, and that much exploration would leave a short warm-up with a needlessly small one.
    private const double Shrinkage = 0.15;
    private const double Delay = 10;
    private const double Forgetting = 0.75;

    private readonly double _anchor = Math.Log(initial);
    private double _meanShortfall;
    private double _meanLogStep = Math.Log(initial);
    private int _count;

    public double Current { get; private set; } = initial;

    public double Averaged => Math.Exp(_meanLogStep);

    public void Observe(double acceptance)
    {
        _count++;
        _meanShortfall += (targetAcceptance - acceptance - _meanShortfall) / (_count + Delay);
        var logStep = _anchor - (Math.Sqrt(_count) / Shrinkage * _meanShortfall);
        _meanLogStep += Math.Pow(_count, -Forgetting) * (logStep - _meanLogStep);
        Current = Math.Exp(logStep);
    }
}
