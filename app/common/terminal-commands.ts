/** The first words of the command line. The desktop application passes these on in place of opening a file. */
export const terminalCommands = [
  'info',
  'analyze',
  'run',
  'batch',
  'cluster',
  'estimate',
  'cache',
  'schema',
  'serve',
  'example',
  'materials',
  'fit',
  'doctor',
];
