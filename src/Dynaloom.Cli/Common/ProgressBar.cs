using Spectre.Console;

namespace Dynaloom.Cli.Common;

/// <summary>Shows how far some work is, where there is a screen to show it on.</summary>
internal static class ProgressBar
{
    /// <param name="screen">Null to show nothing.</param>
    /// <param name="work">Is given a way to report what it has done, and which fraction of all that is, if it knows.</param>
    public static Task<T> ShowAsync<T>(IAnsiConsole? screen, Func<Action<string, double?>, Task<T>> work) => screen is null
        ? work(static (_, _) => { })
        : screen.Progress().AutoClear(true).Columns(new ProgressBarColumn(), new ElapsedTimeColumn(), new TaskDescriptionColumn()).StartAsync(display =>
        {
            ProgressTask bar = display.AddTask("Starting", maxValue: 1).IsIndeterminate();
            return work((done, fraction) =>
            {
                bar.Description = Markup.Escape(done);
                bar.IsIndeterminate = fraction is null;

                // A full bar would stop its clock, and input is read ahead of the work.
                bar.Value = Math.Min(fraction ?? 0, 0.99);
            });
        });
}
