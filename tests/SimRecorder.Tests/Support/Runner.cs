using System.Security;
using NUnit.Framework.Api;
using NUnit.Framework.Interfaces;
using NUnit.Framework.Internal;

namespace SimRecorder.Tests;

/// <summary>Runs the tests where there is no SDK, as under Wine.</summary>
internal sealed class Runner : ITestListener
{
    // NUnit takes the console over.
    private readonly TextWriter _output = Console.Out;

    /// <param name="arguments">A regular expression for the tests' full names.</param>
    public static int Main(string[] arguments)
    {
        // Wine loses a thread some time after an exception has passed through reflection's native frames.
        AppContext.SetSwitch("Switch.System.Reflection.ForceEmitInvoke", true);
        var (listener, runner) = (new Runner(), new NUnitTestAssemblyRunner(new DefaultTestAssemblyBuilder()));
        runner.Load(typeof(Runner).Assembly, new Dictionary<string, object>());

        var chosen = $"<test re='1'>{SecurityElement.Escape(arguments.Single())}</test>";
        var result = runner.Run(
            listener,
            TestFilter.FromXml($"<filter>{chosen}<not><cat>OutsidePrograms</cat></not></filter>")
        );
        listener._output.WriteLine($"{result.PassCount} passed, {result.FailCount} failed, {result.SkipCount} skipped");
        return result is { FailCount: 0, PassCount: > 0 } ? 0 : 1;
    }

    public void TestFinished(ITestResult result)
    {
        if (result.Test is TestFixture)
            _output.WriteLine($"{result.Name}: {result.Duration:F1} s");
        else if (!result.Test.IsSuite && result.FailCount > 0)
            _output.WriteLine($"Failed {result.FullName}\n{result.Message}\n{result.StackTrace}");
    }

    public void TestStarted(ITest test) { }

    public void TestOutput(TestOutput output) { }

    public void SendMessage(TestMessage message) { }
}
