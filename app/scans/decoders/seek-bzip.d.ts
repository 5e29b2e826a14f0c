declare module 'seek-bzip' {
  interface Input {
    readByte(): number;
    read(into: Buffer, at: number, count: number): number;
    eof(): boolean;
  }
  const bzip: { decode(input: Input, output: { writeByte(byte: number): unknown }, multistream: boolean): void };
  export default bzip;
}
