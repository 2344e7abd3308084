using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Dynaloom.Hosting;

internal sealed class DatabaseHealthCheck(DynamoDatabase database) : IHealthCheck
{
    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        try
        {
            await database.Schema.CheckAsync(cancellationToken).ConfigureAwait(false);
            return HealthCheckResult.Healthy();
        }
        catch (DynamoServiceException error) when (error.IsThrottling)
        {
            // Descriptions have a rate limit of their own, which a large fleet can reach while its reads and writes are fine.
            return HealthCheckResult.Degraded(error.Message, error);
        }
        catch (DynamoException error)
        {
            return new HealthCheckResult(context.Registration.FailureStatus, error.Message, error);
        }
    }
}
