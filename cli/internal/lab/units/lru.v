// LRU for 4 sets of 4 ways, as a list of the ways from the oldest to the newest.
// Check it with `wayout check lru.v -p lru --sets 4 --ways 4 --addr-bits 16`.
module replacement_unit (
  input  wire       clk, rst, clear,
  input  wire [1:0] set_index,
  input  wire       hit, fill,
  input  wire [1:0] way,
  input  wire       victim_req,
  input  wire [3:0] valid, dirty,
  input  wire       is_write,
  input  wire [7:0] req_tag, way_tag,
  output wire       victim_valid,
  output wire [1:0] victim_way
);
  reg [7:0] order [0:3];

  wire [1:0] first, second, third, fourth;
  assign {first, second, third, fourth} = order[set_index];

  assign victim_valid = 1'b1;
  assign victim_way = first;

  always @(posedge clk)
    if (clear) order[set_index] <= {2'd0, 2'd1, 2'd2, 2'd3};
    else if (hit || fill)
      case (way)
        first:  order[set_index] <= {second, third, fourth, way};
        second: order[set_index] <= {first, third, fourth, way};
        third:  order[set_index] <= {first, second, fourth, way};
        default: ;
      endcase
endmodule
