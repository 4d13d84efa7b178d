using Bondy.Api;

return await Service.RunAsync(args);
