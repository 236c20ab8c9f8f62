// Tree PLRU for 4 sets of 4 ways. A node is 1 if it points to its upper side.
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
  reg [2:0] tree [0:3];

  wire node0, node1, node2;
  assign {node0, node1, node2} = tree[set_index];

  assign victim_valid = 1'b1;
  assign victim_way = {node0, node0 ? node2 : node1};

  always @(posedge clk)
    if (clear) tree[set_index] <= 3'b000;
    else if (hit || fill)
      tree[set_index] <= way[1] ? {1'b0, node1, !way[0]} : {1'b1, !way[0], node2};
endmodule
