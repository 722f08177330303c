/** The part of ECharts that the page calls. The server supplies the library itself. */
declare namespace echarts {
  interface Instance {
    setOption(option: object, replace: boolean): void;
    resize(): void;
    dispose(): void;
    containPixel(finder: string, pixel: number[]): boolean;
    convertFromPixel(finder: string, pixel: number[]): number[];
    getZr(): { on(event: "click", listener: (event: { offsetX: number; offsetY: number }) => void): void };
  }
  /** What the pointer is over. */
  interface Pointed {
    dataIndex: number;
    value: number[];
  }
  /** What a custom series may ask about the item that it draws. */
  interface Item {
    value(dimension: number): number;
    coord(point: number[]): number[];
    size(extent: number[]): number[];
  }
  function init(element: HTMLElement): Instance;
}
