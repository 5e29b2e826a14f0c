export const voxelArrays = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
};

export type VoxelType = keyof typeof voxelArrays;
export type VoxelArray = InstanceType<(typeof voxelArrays)[VoxelType]>;

export const voxelTypes = Object.keys(voxelArrays) as [VoxelType, ...VoxelType[]];

export function bytesOf(type: VoxelType): number {
  return voxelArrays[type].BYTES_PER_ELEMENT;
}

/** Little-endian bytes as numbers. Shares their memory unless they are misaligned. */
export function viewAs(type: VoxelType, bytes: Uint8Array): VoxelArray {
  const aligned = bytes.byteOffset % bytesOf(type) === 0 ? bytes : new Uint8Array(bytes);
  return new voxelArrays[type](aligned.buffer as ArrayBuffer, aligned.byteOffset, aligned.length / bytesOf(type));
}

export function asBytes(values: ArrayBufferView): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}
