namespace Bondy.Models;

public enum ExposureBasis
{
    AccidentYear,
    AccidentQuarter,
    PolicyYear,
    PolicyQuarter,
}
