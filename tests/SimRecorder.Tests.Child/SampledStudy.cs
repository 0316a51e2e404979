namespace SimRecorder.Tests.Child;

/// <summary>
/// A sensitivity design with packed runs and a stopping rule, the same in the tests' process and in others.
/// </summary>
public static class SampledStudy
{
    public static SensitivityDesign<WalkParameters> Sets =>
        Design
            .Of(d => new WalkParameters(d.Uniform("Drift", 0, 1), d.Integer("Walkers", 1, 4)))
            .Sensitivity(6, seed: 1);

    public static ExperimentResult Run(string folder, TextWriter progress) =>
        Experiment
            .Over(Sets)
            .WithReplicates(3)
            .UntilPrecise("steps", a => a.Mean("Position"), relativeHalfWidth: 0.1, maxReplicates: 20)
            .WithPackedRuns()
            .OnSlurm()
            .WithProgress(progress)
            .Run(folder, Walk.Simulate);
}
